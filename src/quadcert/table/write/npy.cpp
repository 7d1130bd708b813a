// NumPy's format, version 1.0: one array of shape (rows, columns).
#include <fmt/core.h>

#include <array>
#include <bit>
#include <cstring>

#include "quadcert/table/write/document.hpp"

namespace quadcert::detail {
namespace {

static_assert(std::endian::native == std::endian::little, "entries are copied as they are stored");

/// The x87 layout, padded to 16 bytes as on x86-64.
Uint128 x87_bits(const BinaryNumber& x) {
  constexpr int exponent_offset = 16383 + 63;
  Uint128 top = x.negative ? 0x8000 : 0;
  if (x.infinite) return (top | 0x7fff) << 64 | Uint128{1} << 63;
  if (x.significand >> 63 != 0) top |= static_cast<Uint128>(x.exponent + exponent_offset);
  return top << 64 | x.significand;
}

void put_npy_header(const TableDocument& document, std::size_t entry_bytes) {
  constexpr std::string_view magic("\x93NUMPY\x01\x00", 8);
  constexpr std::size_t total = 128;  // a multiple of 64, as the format asks
  std::string header(magic);
  header += {static_cast<char>(total - magic.size() - 2), '\0'};
  header += fmt::format("{{'descr': '<f{}', 'fortran_order': False, 'shape': ({}, {}), }}",
                        entry_bytes, document.table().size(), document.fields().size());
  header.resize(total - 1, ' ');
  document.put(header + "\n");
}

template <class Read>
void put_npy_array(const TableDocument& document, const Read& read) {
  using Entry = decltype(read(Column::node, 0));
  put_npy_header(document, sizeof(Entry));
  document.put_rows([&](std::string& out, slong row) {
    std::array<char, 3 * sizeof(Entry)> bytes;  // npy has no radii
    std::size_t length = 0;
    for (const TableField& field : document.fields()) {
      const Entry entry = read(field.column, row);
      std::memcpy(&bytes[length], &entry, sizeof entry);
      length += sizeof entry;
    }
    out.append(bytes.data(), length);
  });
}

}  // namespace

void write_npy(const TableDocument& document) {
  const Table& table = document.table();
  const BinaryType type = document.numbers().type;
  if (type == BinaryType::binary32) {
    put_npy_array(document, [&](Column column, slong row) {
      return static_cast<float>(table.value(column, row));
    });
  } else if (type == BinaryType::binary64) {
    put_npy_array(document, [&](Column column, slong row) { return table.value(column, row); });
  } else {
    put_npy_array(document,
                  [&](Column column, slong row) { return x87_bits(table.binary(column, row)); });
  }
}

}  // namespace quadcert::detail
