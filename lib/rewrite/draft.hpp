// A new text, with the tree that it is meant to have.
#pragma once

#include <string>
#include <vector>

#include "rewrite/enclosures.hpp"
#include "rewrite/outline.hpp"

namespace coppice::internal {

struct Draft {
  struct Word {
    enum class Form : std::uint8_t {
      token,
      tokens,   // any number
      spliced,  // one, or one phrase
      spare,    // a token that no meant phrase counts: part of a mend, or a separator after a last item
    };

    TextSpan span{};
    std::uint32_t origin = kNone;  // its word in the old outline
    Form form = Form::token;
    bool is_context = false;  // it lies outside all matches
    bool follows_gap = false;
  };

  // Its words are counted without the spare ones.
  struct Phrase {
    enum class Need : std::uint8_t {
      required,
      allowed,
      one_of,  // of those with the same `choice`, one is required
    };
    static constexpr std::uint32_t kAnyKind = kNone;
    static constexpr std::uint32_t kAnyField = kNone;

    WordRange words;
    std::uint32_t kind = kAnyKind;  // of any kind, it allows only a node with no marks of its own
    Need need = Need::allowed;
    std::uint32_t origin = kNone;  // its phrase in the old outline
    std::uint32_t field = kAnyField;
    std::uint32_t choice = 0;
    bool is_bare_list = false;
    bool is_list_item = false;  // such as `*a`, which can be its namesake only in another list
    bool may_change_kind = false;
  };

  // These count all words.
  struct Enclosed {
    WordRange words;
    const Enclosure* enclosure;
  };

  // These must be items and separators. They count all words.
  struct Run {
    WordRange words;
    bool is_one_list;
  };

  // What a match outside all others came to.
  struct Change {
    TextSpan old_span;
    TextSpan new_span;
  };

  // A slot of the match that is on trial.
  struct Slot {
    std::uint32_t index;  // in Plan::mends
    WordRange words;      // without the spare ones
    TextSpan span;
  };

  std::string text;
  std::vector<Word> words;
  std::vector<Phrase> phrases;
  std::vector<Enclosed> enclosed;
  std::vector<Run> runs;
  std::vector<WordRange> names;  // qualified ones, which may be read anew
  std::vector<Change> changes;
  std::vector<Slot> slots;
  std::vector<std::uint32_t> sites;  // those that it has met, replaced or not
  bool ends_in_gap = false;
  bool has_mistakes = false;       // of the old text
  bool has_unparsed_text = false;  // of the replacement
};

}  // namespace coppice::internal
