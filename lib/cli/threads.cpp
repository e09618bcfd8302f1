#include "cli/threads.hpp"

#include <utility>

#ifdef __GLIBC__
#include <pthread.h>
#include <sched.h>
#endif

namespace coppice::cli {

// Linux may queue a new thread behind its parent, and take tens of milliseconds to notice an idle processor.
std::thread start_thread(std::function<void()> work) {
#ifdef __GLIBC__
  cpu_set_t allowed;
  const int here = sched_getcpu();
  if (here >= 0 && sched_getaffinity(0, sizeof allowed, &allowed) == 0 && CPU_COUNT(&allowed) > 1) {
    const auto move_away = [allowed, here](pthread_t thread) {
      cpu_set_t others = allowed;
      CPU_CLR(static_cast<std::size_t>(here), &others);
      pthread_setaffinity_np(thread, sizeof others, &others);
      pthread_setaffinity_np(thread, sizeof allowed, &allowed);
    };
    // Either of the two may be the one that runs first.
    std::thread thread([move_away, work = std::move(work)] {
      move_away(pthread_self());
      work();
    });
    move_away(thread.native_handle());
    return thread;
  }
#endif
  return std::thread(std::move(work));
}

}  // namespace coppice::cli
