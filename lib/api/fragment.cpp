#include "coppice/fragment.hpp"

#include "api/input.hpp"
#include "text/quote.hpp"

namespace coppice {
namespace {

// Gives the result the failure and the diagnostics of decoding the bytes and running `job` on them.
template <typename Result, typename Job>
Result on_decoded(std::string_view bytes, const ParseOptions& options, Job job) {
  Result result;
  std::shared_ptr<internal::TreeData> input;
  try {
    input = internal::decode_input(bytes, options);
    if (input->failure == Failure::none) job(*input, result);
  } catch (const internal::LimitReached& limit) {
    internal::report_limit(*input, limit.kind, 0, options.limits);
  } catch (const std::bad_alloc&) {
    input = internal::refuse_for_lack_of_memory(options);
  }
  result.failure = input->failure;
  result.diagnostics = std::move(input->diagnostics);
  return result;
}

}  // namespace

Fragment parse_fragment(const Grammar& grammar, std::string_view bytes, const FragmentOptions& fragment,
                        const ParseOptions& options) {
  return on_decoded<Fragment>(bytes, options, [&](internal::TreeData& input, Fragment& result) {
    internal::FragmentOutcome outcome = internal::Access::data(grammar)->selected_engine().fragment(
        input.source(), fragment.anywhere, fragment.completions, internal::limits_of(options));
    result.completions = std::move(outcome.completions);
    if (!outcome.error) return;
    input.failure = Failure::syntax;
    input.diagnostics.push_back(std::move(*outcome.error));
  });
}

Suggestions suggest(const Grammar& grammar, std::string_view beginning, const ParseOptions& options) {
  return on_decoded<Suggestions>(
      beginning, options, [&](const internal::TreeData& input, Suggestions& result) {
        for (internal::Suggestion& next : internal::Access::data(grammar)->selected_engine().suggest(
                 input.source().text(), internal::limits_of(options))) {
          result.items.push_back({std::move(next.text), next.literal, next.start});
        }
      });
}

std::string to_string(const Suggestion& suggestion) {
  return suggestion.is_literal ? internal::json_quoted(suggestion.text) : "<" + suggestion.text + ">";
}

}  // namespace coppice
