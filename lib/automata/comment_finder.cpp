#include "automata/comment_finder.hpp"

#include <algorithm>

#include "support/index.hpp"

namespace coppice::internal {
namespace {

std::uint32_t first_char(char byte) {
  return std::min<std::uint32_t>(static_cast<unsigned char>(byte), FirstChars::kBeyondAscii);
}

}  // namespace

CommentFinder::CommentFinder(const Lowered& grammar, Scanner& scanner, bool automata)
    : grammar_(grammar),
      scanner_(scanner),
      automata_(automata),
      first_chars_(grammar.lexicon),
      comment_chars_(grammar.lexicon.terms.size()),
      plans_(grammar.layouts.size()) {
  const Lexicon& lexicon = grammar.lexicon;
  std::vector<std::vector<std::uint32_t>> users(lexicon.terms.size());
  for (std::uint32_t id = 0; id < lexicon.terms.size(); ++id) {
    const Term& term = lexicon.terms[id];
    if (term.kind == Term::Kind::ahead || term.kind == Term::Kind::not_ahead) continue;
    for (const std::uint32_t operand : lexicon.operands(term)) users[operand].push_back(id);
    if (term.kind != Term::Kind::call) continue;
    if (lexicon.rules[term.value].comment_type == kNone) {
      users[lexicon.rules[term.value].body].push_back(id);
    } else {
      comment_chars_[id] =
          first_chars_.is_nullable(id) ? BitSet({UINT64_MAX, UINT64_MAX, 1}) : first_chars_.of_term(id);
    }
  }
  propagate(comment_chars_, users);
  BitSet all;
  for (const std::uint32_t rule : grammar.layouts) {
    if (rule != kNone) all.insert_all(comment_chars_[lexicon.rules[rule].call]);
  }
  for (std::size_t byte = 0; byte < begins_comment_.size(); ++byte)
    begins_comment_[byte] = !automata || all.contains(first_char(static_cast<char>(byte)));
  has_comments_ = !all.empty();
}

std::uint32_t CommentFinder::next_possible(std::string_view text, std::uint32_t from) const {
  if (!has_comments_) return size32(text);
  const auto begins_comment = [&](char byte) { return begins_comment_[static_cast<unsigned char>(byte)]; };
  return static_cast<std::uint32_t>(std::find_if(text.begin() + from, text.end(), begins_comment) -
                                    text.begin());
}

void CommentFinder::list(std::uint32_t layout, std::uint32_t start, std::uint32_t end,
                         std::vector<NamedToken>& comments) {
  if (grammar_.layouts[layout] == kNone) return;
  const std::size_t earlier = comments.size();
  while (start < end) {
    const std::optional<NamedToken> piece = next_piece(layout, start);
    if (!piece)
      scanner_.recognizer().skip_pieces(grammar_.lexicon.rules[grammar_.layouts[layout]].call, start,
                                        &comments);
    if (!piece || piece->end == start) break;
    if (piece->type != kNone) comments.push_back(*piece);
    start = piece->end;
  }
  while (comments.size() > earlier && comments.back().end > end) comments.pop_back();
}

std::optional<NamedToken> CommentFinder::next_piece(std::uint32_t layout, std::uint32_t start) {
  const Plan& ways = plan(layout, scanner_.reader().text[start]);
  NamedToken longest{kNone, start, start};
  bool is_tied = false;
  for (const Piece& piece : ways.pieces) {
    const std::uint32_t end = scanner_.skip_layout(piece.query, start);
    if (end < longest.end || end == start) continue;
    is_tied = end == longest.end && (is_tied || piece.type != longest.type);
    longest = {piece.type, start, end};
  }
  return ways.needs_recognizer || is_tied ? std::nullopt : std::optional(longest);
}

const CommentFinder::Plan& CommentFinder::plan(std::uint32_t layout, char first) {
  plans_[layout].resize(FirstChars::kBeyondAscii + 1);
  Plan& plan = plans_[layout][first_char(first)];
  if (!std::exchange(plan.is_made, true)) {
    const std::uint32_t whole = grammar_.lexicon.rules[grammar_.layouts[layout]].call;
    plan.needs_recognizer = !automata_ || !add_pieces(whole, first_char(first), 0, plan.pieces);
  }
  return plan;
}

// False unless those matches of the term that begin with this character are the matches of such pieces.
bool CommentFinder::add_pieces(std::uint32_t id, std::uint32_t first, std::uint32_t depth,
                               std::vector<Piece>& pieces) {
  constexpr std::uint32_t kDeepest = 8;  // rules may call themselves
  if (!first_chars_.of_term(id).contains(first)) return true;
  const Lexicon& lexicon = grammar_.lexicon;
  const Term& term = lexicon.terms[id];
  const TokenRule* const called = term.kind == Term::Kind::call ? &lexicon.rules[term.value] : nullptr;
  if (comment_chars_[id].empty() || (called != nullptr && called->comment_type != kNone)) {
    pieces.push_back({scanner_.longest_match_query(id), called != nullptr ? called->comment_type : kNone});
    return true;
  }
  if (depth == kDeepest) return false;
  const auto add = [&](std::uint32_t part) { return add_pieces(part, first, depth + 1, pieces); };
  if (called != nullptr)
    return called->exclusion == kNone && called->restriction == kNone && add(called->body);
  const std::span<const std::uint32_t> parts = lexicon.operands(term);
  if (term.kind == Term::Kind::choice) return std::ranges::all_of(parts, add);
  const auto is_passed_over = [&](std::uint32_t part) {
    return lexicon.terms[part].kind == Term::Kind::repeat && lexicon.terms[part].value == 0 &&
           !first_chars_.of_term(part).contains(first) && comment_chars_[part].empty();
  };
  return term.kind == Term::Kind::sequence && std::all_of(parts.begin(), parts.end() - 1, is_passed_over) &&
         add(parts.back());
}

}  // namespace coppice::internal
