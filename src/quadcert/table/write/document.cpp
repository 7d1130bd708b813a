#include "quadcert/table/write/document.hpp"

#include <algorithm>
#include <condition_variable>
#include <mutex>

#include "quadcert/table/write/caption.hpp"

namespace quadcert::detail {
namespace {

/// Lets numbered blocks write in order. After a failure, no block waits any longer.
class BlockTurns {
 public:
  /// False if there was a failure.
  bool wait_for(slong block) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return failed_ || next_ == block; });
    return !failed_;
  }

  void finish(bool succeeded) {
    const std::lock_guard lock(mutex_);
    ++next_;
    failed_ = failed_ || !succeeded;
    changed_.notify_all();
  }

  bool failed() {
    const std::lock_guard lock(mutex_);
    return failed_;
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  slong next_ = 0;
  bool failed_ = false;
};

/// About a quarter of a megabyte of text, which stays in the cache.
slong rows_per_block(const NumberFormat& numbers) {
  if (numbers.kind == NumberFormat::Kind::exact) return 64;
  return std::max<slong>(1, 125'000 / std::max<slong>(numbers.digits, 17));
}

std::string printable_ascii(std::string_view text) {
  constexpr std::string_view hex = "0123456789abcdef";
  std::string out;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte >= 0x20 && byte < 0x7f) {
      out += letter;
    } else {
      out += {'\\', 'x', hex[byte / 16], hex[byte % 16]};
    }
  }
  // In C, a final backslash or its trigraph would swallow the next line, even before blanks.
  out.erase(out.find_last_not_of(' ') + 1);
  if (out.ends_with('\\') || out.ends_with("?\?/")) out += '.';
  return out;
}

}  // namespace

TableDocument::TableDocument(const Table& table, const WriteOptions& options, std::ostream& out)
    : table_(table), options_(options), out_(out) {
  const auto heading = [](Column column) -> std::string {
    if (column == Column::node) return "node";
    return column == Column::weight ? "weight" : "embedded_weight";
  };
  for (const Column column : table.columns()) {
    fields_.push_back({column, false, heading(column), heading(column) + "s"});
  }
  if (!options.enclosure) return;
  for (const Column column : table.columns()) {
    fields_.push_back({column, true, heading(column) + "_radius", heading(column) + "_radii"});
  }
}

std::string TableDocument::name() const {
  if (options_.name) return *options_.name;
  const DescribedRule& described = table_.described();
  std::string name = described.family->name + "_" + std::to_string(described.rule->size());
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
}

void TableDocument::append_entry(std::string& out, const TableField& field, slong row) const {
  if (field.is_radius) {
    table_.append_radius(out, field.column, row);
  } else if (options_.hex) {
    out += hex_text(table_.binary(field.column, row));
  } else {
    table_.append_text(out, field.column, row);
  }
}

void TableDocument::put(std::string_view text) const {
  out_.write(text.data(), static_cast<std::streamsize>(text.size()));
}

void TableDocument::put_blocks(const std::function<void(std::string&, RowRange)>& append) const {
  if (!out_) return;
  const slong rows = table_.size();
  const slong step = rows_per_block(numbers());
  BlockTurns turns;
  parallel_for((rows + step - 1) / step, table_.request().threads, [&](slong block) {
    if (turns.failed()) return;
    try {
      thread_local std::string buffer;  // reuses its storage
      buffer.clear();
      append(buffer, {block * step, std::min(rows, (block + 1) * step)});
      if (!turns.wait_for(block)) return;
      put(buffer);
      turns.finish(out_.good());
    } catch (...) {
      turns.finish(false);
      throw;
    }
  });
}

void TableDocument::put_rows(const std::function<void(std::string&, slong)>& append) const {
  put_blocks([&](std::string& out, RowRange rows) {
    for (slong row = rows.begin; row < rows.end; ++row) append(out, row);
  });
}

void TableDocument::put_items(const std::function<void(std::string&, slong)>& append) const {
  put_rows([&](std::string& out, slong row) {
    out += "    ";
    append(out, row);
    out += ",\n";
  });
}

void TableDocument::put_caption(std::string_view marker) const {
  for (const std::string& line : caption_lines(table_, options_)) put_comment(marker, line);
}

void TableDocument::put_comment(std::string_view marker, std::string_view text) const {
  const std::string line = printable_ascii(text);
  const std::size_t width = options_.format == TableFormat::fortran ? 130 : line.size();
  for (std::size_t at = 0; at < line.size(); at += width) {
    put(std::string(marker) + " " + line.substr(at, width) + "\n");
  }
}

}  // namespace quadcert::detail
