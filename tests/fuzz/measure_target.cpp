#include "fuzz/targets.hpp"
#include "quadcert/errors.hpp"
#include "quadcert/numeric/text/decode_text.hpp"
#include "quadcert/rules/derived/measure_file.hpp"

namespace quadcert::fuzz {

bool measure(const std::string& input) {
  const detail::MeasureFile file{"input", detail::decode_text(input)};
  const auto accepts = [&](const auto& read) {
    try {
      require(read(file, 2).size() == 4, "two nodes need four numbers");
      return true;
    } catch (const Error&) {
      return false;
    }
  };
  const bool as_moments = accepts(detail::read_moments);
  return accepts(detail::read_recurrence) || as_moments;
}

}  // namespace quadcert::fuzz
