// Starts the threads of a batch.
#pragma once

#include <functional>
#include <thread>

namespace coppice::cli {

// Begins on another processor than the caller's, if it can, and is then free to move. Throws as std::thread
// does.
std::thread start_thread(std::function<void()> work);

}  // namespace coppice::cli
