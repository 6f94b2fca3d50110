#include "pqqa/problems/formats/read_model.hpp"

#include "pqqa/problems/formats/programs/model_builder.hpp"
#include "pqqa/problems/formats/text/number_stream.hpp"

namespace pqqa {
namespace {

std::string model_format(formats::Lines lines) {
  using formats::is_one_of;
  bool has_header = false;
  while (lines.next()) {
    const std::string_view line = formats::trim(lines.line());
    has_header = has_header || line.find("#variable=") != std::string_view::npos;
    if (line.empty() || line.starts_with('*')) continue;
    const std::string word = formats::lower_case(line.substr(0, line.find_first_of(" \t")));
    if (is_one_of(word, {"name", "rows", "objsense", "objsence"})) return "mps";
    const bool is_statement =
        word.starts_with("min:") || word.starts_with("max:") || word.starts_with("soft:");
    const bool is_lp_solve =
        word.starts_with("/*") || (is_statement && !has_header && lines.name().ends_with(".lp"));
    if (is_lp_solve)
      lines.fail(
          "this looks like lp_solve's format, which is not read; its -wfmps option writes MPS");
    if (is_statement || has_header ||
        (line.ends_with(';') && line.find('=') != std::string_view::npos))
      return "opb";
    if (word.starts_with('\\') || word.starts_with("min") || word.starts_with("max")) return "lp";
    lines.fail("expected the start of an LP, MPS or OPB file, but found {}",
               formats::excerpt(line));
  }
  lines.fail("the file has only comments");
}

/// Nearly every fixed file is also a free one; the exception has blanks in its names.
Loaded<MathModel> read_any_mps(const formats::Lines& text) {
  try {
    return formats::read_mps(text, /*is_fixed=*/false);
  } catch (const InputError& free_error) {
    try {
      return formats::read_mps(text, /*is_fixed=*/true);
    } catch (const InputError& fixed_error) {
      const auto line_of = [&](const InputError& error) {
        return std::strtoll(error.what() + text.name().size() + 1, nullptr, 10);
      };
      throw line_of(fixed_error) > line_of(free_error) ? fixed_error : free_error;
    }
  }
}

}  // namespace

Loaded<MathModel> read_model(InputFile file, const ReadOptions& options,
                             const std::string& format) {
  if (!formats::is_one_of(format, {"auto", "lp", "mps", "fixed-mps", "opb"}))
    throw OptionError("format", fmt::format("must be lp, mps, fixed-mps or opb, not '{}'", format));
  if (options.decimal == "comma")
    throw OptionError("decimal", "must be point for an LP, MPS or OPB file");
  const std::string text = formats::plain_text(std::move(file.bytes), file.name, options);
  const formats::Lines lines(text, file.name);
  const std::string known = format == "auto" ? model_format(lines) : formats::lower_case(format);
  if (known == "lp") return formats::read_lp(lines);
  if (known == "opb") return formats::read_opb(lines);
  return known == "mps" ? read_any_mps(lines) : formats::read_mps(lines, /*is_fixed=*/true);
}

}  // namespace pqqa
