#include "quadcert/audit/scan/language.hpp"

#include <array>
#include <utility>

#include "quadcert/numeric/suggest.hpp"

namespace quadcert::detail::scan {

const std::vector<std::string>& language_names() {
  static const std::vector<std::string> names = {"c",     "fortran", "fortran-fixed", "python",
                                                 "julia", "matlab",  "rust"};
  return names;
}

std::optional<Language> language_of(std::string_view path) {
  constexpr std::array<std::pair<Language, std::string_view>, 7> extensions = {{
      {Language::c,
       " c h cc hh cpp hpp cxx hxx c++ h++ ipp tpp txx tcc icc inl inc ixx cppm cu cuh cl hip"
       " glsl hlsl java cs js ts go d "},
      {Language::fortran, " f90 f95 f03 f08 f18 f23 fypp "},
      {Language::fortran_fixed, " f for ftn f77 fpp "},
      {Language::python, " py pyi pyx pxd pxi "},
      {Language::julia, " jl "},
      {Language::matlab, " m "},
      {Language::rust, " rs "},
  }};
  std::string_view name = path.substr(path.rfind('/') + 1);
  if (name.ends_with(".in")) name.remove_suffix(3);  // a template that the build fills in
  const std::size_t dot = name.rfind('.');
  if (dot == std::string_view::npos) return Language::c;
  const std::string key = std::string(" ").append(lowercase(name.substr(dot + 1))) + ' ';
  for (const auto& [language, list] : extensions) {
    if (list.find(key) != std::string_view::npos) return language;
  }
  return {};
}

}  // namespace quadcert::detail::scan
