// What a claims file holds. docs/claims.md describes the format.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "quadcert/errors.hpp"

namespace quadcert::detail::claims {

inline constexpr int claims_format_version = 1;
inline constexpr std::size_t max_claims_bytes = std::size_t{4} << 20;

/// A fault in a claims file. Its message starts with the file and the line.
class ClaimsError : public InputError {
 public:
  using InputError::InputError;
  ClaimsError(const std::string& file, int line, const std::string& problem)
      : InputError(file + ":" + std::to_string(line) + ": " + problem) {}
};

/// A value as it was typed.
struct Field {
  std::string text;
  int line = 0;
};

/// A variable and its values. Each item is a formula, or a range "A:B" or "A:B:STEP".
struct Sweep {
  std::string name;
  std::vector<Field> items;
};

enum class Reduction { sum, min, max };

struct QuantityKind;

/// A number to compute: one value of its kind, or the sum, least or greatest of many.
struct Quantity {
  const QuantityKind* kind = nullptr;
  std::map<std::string, Field> fields;
  std::vector<Sweep> over;
  Reduction take = Reduction::max;
  int line = 0;
};

/// A quantity that formulas can call by name.
struct Definition {
  std::string name;
  std::string meaning;
  std::vector<std::string> arguments;
  Quantity quantity;
};

enum class Reading { rounds, exactly, about, order, below, at_most, above, at_least };

/// What the cases that are computed can show about the statement.
enum class Scope {
  finite,     ///< they are all of it
  universal,  ///< they are some of it: one that fails refutes it
  asymptotic  ///< they illustrate it, and can neither prove nor refute it
};

enum class Verdict { confirmed, refuted, supported, undecided };

// The spellings in files and output, in the order of the enumerators.
const std::vector<std::string>& reduction_names();
const std::vector<std::string>& reading_names();
const std::vector<std::string>& scope_names();
const std::vector<std::string>& verdict_names();

inline const std::string& name_of(Reduction x) { return reduction_names()[std::size_t(x)]; }
inline const std::string& name_of(Reading x) { return reading_names()[std::size_t(x)]; }
inline const std::string& name_of(Scope x) { return scope_names()[std::size_t(x)]; }
inline const std::string& name_of(Verdict x) { return verdict_names()[std::size_t(x)]; }

/// A further number that is shown with a claim, and not judged.
struct Aside {
  std::string label;
  Quantity quantity;
};

struct Claim {
  std::string id;
  std::string section;
  std::string where;
  std::string statement;
  std::string method;
  std::string note;
  std::string caveat;
  Quantity quantity;
  std::vector<Sweep> cases;
  Field printed;
  Reading reading = Reading::rounds;
  Field tolerance;  ///< of Reading::about, or the factor of Reading::order
  Scope scope = Scope::finite;
  Verdict expect = Verdict::confirmed;
  std::vector<Aside> asides;
};

/// A table of the paper. A row is its heading, then the id of a claim for each further column.
struct PaperTable {
  std::string title;
  std::string caption;
  std::vector<std::string> columns;
  std::vector<std::vector<std::string>> rows;
};

struct FigureSeries {
  std::string label;
  std::vector<Sweep> points;
  Field x;
  Field y;
  std::string style;
};

struct FigureAxis {
  std::string label;
  bool logarithmic = false;
  std::optional<Field> min;
  std::optional<Field> max;
};

struct PaperFigure {
  std::string title;
  std::string caption;
  FigureAxis x;
  FigureAxis y;
  std::vector<Field> shade;  ///< empty, or the ends of a range of x
  std::vector<FigureSeries> series;
};

struct ClaimsFile {
  std::string path;
  std::string title;
  std::string source;
  std::string preface;
  std::vector<Definition> definitions;
  std::vector<Claim> claims;
  std::vector<PaperTable> tables;
  std::vector<PaperFigure> figures;

  const Definition* find_definition(std::string_view name) const;
};

/// Throws ClaimsError. Formulas are parsed only when they are evaluated.
ClaimsFile read_claims(std::string bytes, const std::string& path);

/// The claims whose ids match a pattern, in which * stands for any text, in the file's order; all
/// of them if there is no pattern. Throws InputError for a pattern that matches none.
std::vector<const Claim*> select_claims(const ClaimsFile& file,
                                        const std::vector<std::string>& patterns);

}  // namespace quadcert::detail::claims
