#include <cstdio>
#include <string_view>

#include "cli/manual/manual.hpp"

int main(int argc, char** argv) {
  const std::string_view wanted = argc == 2 ? argv[1] : "";
  if (wanted != "man" && wanted != "bash") {
    std::fputs("usage: write-manual man|bash\n", stderr);
    return 2;
  }
  const std::string text =
      wanted == "man" ? quadcert::cli::manual_page() : quadcert::cli::bash_completion();
  return std::fputs(text.c_str(), stdout) >= 0 && std::fflush(stdout) == 0 ? 0 : 2;
}
