#include "claims/toml_node.hpp"

#include <toml++/toml.h>

#include <algorithm>
#include <utility>

#include "quadcert/numeric/suggest.hpp"
#include "quadcert/numeric/text/decode_text.hpp"
#include "quadcert/numeric/text/utf8.hpp"

namespace quadcert::detail::claims {
namespace {

constexpr int max_toml_depth = 12;

class TomlConverter {
 public:
  TomlConverter(std::string_view text, const std::string& path) : text_(text), path_(path) {
    for (std::size_t at = 0; at < text.size(); ++at) {
      if (at == 0 || text[at - 1] == '\n') line_starts_.push_back(at);
    }
  }

  TomlNode convert(const toml::node& from, std::string_view key, int depth) const {
    TomlNode node;
    node.key = key;
    node.path = &path_;
    node.line = static_cast<int>(from.source().begin.line);
    if (depth > max_toml_depth) node.fail("the values are nested too deeply");
    if (const toml::table* table = from.as_table()) {
      node.shape = TomlNode::Shape::table;
      for (const auto& member : in_file_order(*table)) {
        node.children.push_back(convert(*member.second, member.first, depth + 1));
      }
    } else if (const toml::array* array = from.as_array()) {
      node.shape = TomlNode::Shape::array;
      for (const toml::node& element : *array) {
        node.children.push_back(convert(element, key, depth + 1));
      }
    } else if (from.is_string() || from.is_number()) {
      node.shape = TomlNode::Shape::scalar;
      node.text = scalar_text(from);
    }
    return node;
  }

 private:
  using Member = std::pair<std::string_view, const toml::node*>;

  static std::vector<Member> in_file_order(const toml::table& table) {
    std::vector<Member> members;
    for (const auto& member : table) members.emplace_back(member.first.str(), &member.second);
    std::sort(members.begin(), members.end(), [](const Member& a, const Member& b) {
      return a.second->source().begin < b.second->source().begin;
    });
    return members;
  }

  /// A float is taken from the source, since a double would make 2.0 of 2.00 and round 0.1.
  std::string scalar_text(const toml::node& from) const {
    if (from.is_string()) return from.as_string()->get();
    if (from.is_integer()) return std::to_string(from.as_integer()->get());
    const toml::source_position begin = from.source().begin;
    std::size_t at = line_starts_.at(begin.line - 1);
    // Columns count code points.
    for (toml::source_index column = 1; column < begin.column; ++column) {
      ++at;
      while (detail::is_utf8_continuation(text_.at(at))) ++at;
    }
    std::string typed(text_.substr(at, text_.find_first_of(" \t\n,]}#", at) - at));
    std::erase(typed, '_');
    return typed;
  }

  std::string_view text_;
  const std::string& path_;
  std::vector<std::size_t> line_starts_;
};

/// The parser recurses once for each part of a dotted key, with no limit of its own.
void refuse_long_dotted_keys(std::string_view text, const std::string& path) {
  constexpr int max_dots_in_line = 2000;
  int line = 1;
  int dots = 0;
  for (const char c : text) {
    if (c == '\n') ++line;
    dots = c == '\n' ? 0 : dots + (c == '.' ? 1 : 0);
    if (dots > max_dots_in_line) throw ClaimsError(path, line, "the line is too long; split it");
  }
}

/// A legacy code page could only be guessed at. Decoding one is what makes a line longer.
void refuse_code_pages(const std::string& bytes, const std::string& path) {
  const bool is_wide = bytes.find('\0') != std::string::npos;
  int line = 1;
  for (std::size_t start = 0; !is_wide && start < bytes.size(); ++line) {
    const std::size_t length = std::min(bytes.find('\n', start), bytes.size()) - start;
    if (decode_text(bytes.substr(start, length)).size() > length) {
      throw ClaimsError(path, line, "the line is not UTF-8; save the file in that encoding");
    }
    start += length + 1;
  }
}

std::string listed_with_commas(const std::vector<std::string>& names) {
  std::string text;
  for (const std::string& name : names) text += (text.empty() ? "" : ", ") + name;
  return text;
}

}  // namespace

TomlNode parse_toml(std::string bytes, const std::string& path) {
  refuse_code_pages(bytes, path);
  const std::string text = decode_text(std::move(bytes));
  refuse_long_dotted_keys(text, path);
  try {
    return TomlConverter(text, path).convert(toml::parse(text), "the file", 0);
  } catch (const toml::parse_error& error) {
    throw ClaimsError(path, static_cast<int>(error.source().begin.line),
                      "not valid TOML: " + std::string(error.description()));
  }
}

void TomlNode::fail(const std::string& problem) const { throw ClaimsError(*path, line, problem); }

Field TomlNode::field() const {
  if (shape != Shape::scalar) fail("'" + key + "' must be a string or a number");
  return {text, line};
}

std::vector<Field> TomlNode::fields() const {
  if (shape != Shape::array) return {field()};
  if (children.empty()) fail("'" + key + "' is an empty list");
  std::vector<Field> all;
  all.reserve(children.size());
  for (const TomlNode& child : children) all.push_back(child.field());
  return all;
}

std::vector<std::string> TomlNode::texts() const {
  std::vector<std::string> all;
  for (Field& each : fields()) all.push_back(std::move(each.text));
  return all;
}

std::size_t TomlNode::choice(const std::vector<std::string>& names) const {
  const auto found = std::find(names.begin(), names.end(), lowercase(field().text));
  if (found == names.end()) {
    fail("'" + key + "' must be one of " + listed_with_commas(names) + ", not '" + text + "'" +
         suggestion(text, names));
  }
  return static_cast<std::size_t>(found - names.begin());
}

void TomlNode::allow_only(const std::vector<std::string>& keys) const {
  for (const TomlNode& member : members()) {
    if (std::find(keys.begin(), keys.end(), member.key) != keys.end()) continue;
    const std::string hint = suggestion(member.key, keys);
    member.fail("unknown key '" + member.key + "'" +
                (hint.empty() ? "; the keys here are " + listed_with_commas(keys) : hint));
  }
}

const std::vector<TomlNode>& TomlNode::members() const {
  if (shape != Shape::table) fail("'" + key + "' must be a table of keys and values");
  return children;
}

const TomlNode* TomlNode::find(std::string_view name) const {
  for (const TomlNode& member : members()) {
    if (member.key == name) return &member;
  }
  return nullptr;
}

const TomlNode& TomlNode::need(const std::string& name) const {
  const TomlNode* member = find(name);
  if (member == nullptr) fail("this " + key + " has no '" + name + "'");
  return *member;
}

std::string TomlNode::text_of(std::string_view name) const {
  const TomlNode* member = find(name);
  return member == nullptr ? "" : member->field().text;
}

const std::vector<TomlNode>& TomlNode::list(std::string_view name) const {
  static const std::vector<TomlNode> none;
  const TomlNode* member = find(name);
  if (member == nullptr) return none;
  if (member->shape != Shape::array) {
    const bool one_bracket = member->shape == Shape::table;
    member->fail("'" + member->key + "' must be a list" +
                 (one_bracket ? "; start each one with double brackets, as in [[claim]]" : ""));
  }
  return member->children;
}

}  // namespace quadcert::detail::claims
