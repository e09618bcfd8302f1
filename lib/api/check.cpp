#include "coppice/check.hpp"

#include "analysis/checkup.hpp"
#include "api/data.hpp"

namespace coppice {

CheckReport check(const Grammar& grammar, const CheckOptions& options) {
  const internal::Language& language = *internal::Access::data(grammar)->language;
  return internal::analysis::check_grammar(language.model(), language.options.start, language.cure_finder(),
                                           options);
}

}  // namespace coppice
