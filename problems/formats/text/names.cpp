#include "pqqa/problems/formats/text/names.hpp"

#include <algorithm>
#include <unordered_set>

#include "pqqa/problems/formats/text/decode_text.hpp"
#include "pqqa/problems/formats/text/words.hpp"

namespace pqqa::formats {

std::string plain_name(std::string_view name) {
  // The leading blank keeps the name from passing for the signature of a file.
  std::string plain = " ";
  bool ascii = true;
  for (const unsigned char byte : name) {
    plain += byte < ' ' ? ' ' : static_cast<char>(byte);
    ascii = ascii && byte < 0x80;
  }
  if (!ascii) plain = decode_text(std::move(plain), "a name", "auto").contents;
  return std::string(trim(plain));
}

bool are_distinct_names(const std::vector<std::string>& names) {
  const std::unordered_set<std::string_view> distinct(names.begin(), names.end());
  return distinct.size() == names.size() && !distinct.contains("");
}

void drop_plain_numbering(std::vector<std::string>& names) {
  std::size_t number = 0;
  const auto counts = [&](const std::string& name) { return name == std::to_string(++number); };
  if (std::ranges::all_of(names, counts)) names.clear();
}

}  // namespace pqqa::formats
