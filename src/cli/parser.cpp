// The only file that includes CLI11, which is slow to compile.
#include "cli/parser.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <memory>
#include <sstream>

#include "cli/catalogue.hpp"
#include "cli/words.hpp"
#include "quadcert/errors.hpp"

namespace quadcert::cli {
namespace {

constexpr std::size_t help_name_width = 28;
constexpr std::size_t help_text_width = 80 - help_name_width;

std::string wrap_help(const std::string& text) {
  std::istringstream words(text);
  std::string wrapped;
  std::size_t line_start = 0;
  for (std::string word; words >> word; wrapped += word) {
    if (wrapped.empty()) continue;
    const bool fits = wrapped.size() - line_start + word.size() < help_text_width;
    wrapped += fits ? ' ' : '\n';
    if (!fits) line_start = wrapped.size();
  }
  return wrapped;
}

class HelpFormatter : public CLI::Formatter {
 public:
  explicit HelpFormatter(const Command& command) : synopsis_(synopsis(command)) {
    column_width(help_name_width);
    label("Positionals", "Arguments");
  }
  std::string make_usage(const CLI::App*, std::string) const override {
    return "\nUsage: " + synopsis_ + "\n";
  }
  std::string make_option_opts(const CLI::Option* option) const override {
    return option->get_type_name().empty() ? "" : " " + option->get_type_name();
  }

 private:
  std::string synopsis_;
};

std::unique_ptr<CLI::App> make_parser(const Command& command) {
  auto parser = std::make_unique<CLI::App>(command.summary);
  parser->formatter(std::make_shared<HelpFormatter>(command));
  parser->set_help_flag("-h,--help", "show this help");
  for (const Positional& positional : command.positionals) {
    parser->add_option(positional.name)
        ->description(wrap_help(positional.help))
        ->required(positional.required)
        ->expected(1, positional.repeated ? -1 : 1)
        ->allow_extra_args(positional.repeated);
  }
  for (const Option& option : command.options) {
    const std::string names = (option.name == "output" ? "-o,--" : "--") + option.name;
    (option.value_name.empty() ? parser->add_flag(names) : parser->add_option(names))
        ->type_name(option.value_name)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
        ->description(wrap_help(option.help));
  }
  return parser;
}

}  // namespace

Arguments parse_arguments(const Command& command, const std::vector<std::string>& words) {
  const SortedWords sorted = sort_words(command, words);
  std::vector<std::string> line = sorted.options;
  line.emplace_back("--");
  line.insert(line.end(), sorted.positionals.begin(), sorted.positionals.end());
  std::reverse(line.begin(), line.end());  // CLI11 reads from the back

  const auto parser = make_parser(command);
  const std::string usage = "; usage: " + synopsis(command);
  try {
    parser->parse(line);
  } catch (const CLI::ExtrasError&) {
    throw InputError("unexpected argument '" + sorted.positionals.at(command.positionals.size()) +
                     "'" + usage);
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what() + usage);
  }

  // CLI11's own copy of the positionals has "[a,b]" split in two.
  Arguments arguments{sorted.positionals, {}};
  for (const Option& option : command.options) {
    const auto& values = parser->get_option("--" + option.name)->results();
    if (values.empty()) continue;
    if (std::adjacent_find(values.begin(), values.end(), std::not_equal_to()) != values.end()) {
      throw InputError("--" + option.name + " is given more than once, with different values");
    }
    arguments.options[option.name] = option.value_name.empty() ? "" : values.front();
  }
  return arguments;
}

std::string command_help(const Command& command) {
  std::string help = make_parser(command)->help();
  help.erase(help.find_last_not_of('\n') + 1);
  help += command.examples.empty() ? "\n" : "\n\nExamples:\n";
  for (const std::string& example : command.examples) help += "  " + example + "\n";
  return help;
}

}  // namespace quadcert::cli
