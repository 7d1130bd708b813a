// A TOML document as text with line numbers. Only its source file includes toml++.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "claims/claims_file.hpp"

namespace quadcert::detail::claims {

/// The readers throw ClaimsError, with the line, for a value of the wrong shape.
struct TomlNode {
  enum class Shape { scalar, array, table, other };
  Shape shape = Shape::other;
  std::string key;   ///< of an array's element, the array's
  std::string text;  ///< a string's content, or a number with the digits that were typed
  std::vector<TomlNode> children;  ///< in the order of the file
  const std::string* path = nullptr;
  int line = 0;

  [[noreturn]] void fail(const std::string& problem) const;

  Field field() const;
  /// The elements of an array, or a lone value as a list of one.
  std::vector<Field> fields() const;
  std::vector<std::string> texts() const;
  /// The position of the text among `names`.
  std::size_t choice(const std::vector<std::string>& names) const;

  /// Fails unless this is a table, and each of its keys is among `keys`.
  void allow_only(const std::vector<std::string>& keys) const;
  const std::vector<TomlNode>& members() const;
  const TomlNode* find(std::string_view name) const;
  const TomlNode& need(const std::string& name) const;
  /// The member's text, or "" if it is absent.
  std::string text_of(std::string_view name) const;
  /// The elements of a member that is an array; none if it is absent.
  const std::vector<TomlNode>& list(std::string_view name) const;
};

/// The nodes point to `path`, which must outlive them.
TomlNode parse_toml(std::string bytes, const std::string& path);

}  // namespace quadcert::detail::claims
