#include "text/read_bytes.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include "text/source.hpp"

namespace coppice::internal {
namespace {

// A signal is no failure, nor is an empty pipe that someone has made non-blocking.
bool can_read_again(int descriptor) {
  if (errno != EAGAIN || descriptor < 0) return errno == EINTR;
  pollfd wanted{descriptor, POLLIN, 0};
  return poll(&wanted, 1, -1) >= 0 || errno == EINTR;
}

// `read_some` is like read(2). `expected` is 0 if the size is unknown.
ReadBytes read_all(int descriptor, std::uint64_t expected, std::uint64_t limit, auto read_some) {
  constexpr std::size_t kSpare = 1024;  // to see the end, and then for a Source's padding
  if (expected > limit) return {.size = expected};
  PodVector<char> bytes = room_for_text(static_cast<std::size_t>(expected) + kSpare);
  while (bytes.size() <= limit) {
    const std::size_t size = bytes.size();
    bytes.reserve(size + kSpare);
    const ssize_t count = read_some(bytes.data() + size, bytes.capacity() - size);
    if (count < 0 && can_read_again(descriptor)) continue;
    if (count < 0) return {.error = errno};
    bytes.resize(size + static_cast<std::size_t>(count));
    if (count == 0 || (bytes.size() == expected && bytes.size() < bytes.capacity())) break;
  }
  const std::size_t size = bytes.size();
  return {std::move(bytes), size};
}

// A FILE would cost an allocation, and a lock that all threads share.
class Descriptor {
 public:
  explicit Descriptor(const std::filesystem::path& file) {
    do {
      number_ = open(file.c_str(), O_RDONLY | O_CLOEXEC);
    } while (number_ < 0 && errno == EINTR);
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }

  [[nodiscard]] int number() const { return number_; }

 private:
  int number_;
};

}  // namespace

ReadBytes read_bytes(const std::filesystem::path& file, std::uint64_t limit) {
  const Descriptor descriptor(file);
  struct stat status {};
  if (descriptor.number() < 0 || fstat(descriptor.number(), &status) != 0) return {.error = errno};
  const auto size = static_cast<std::uint64_t>(S_ISREG(status.st_mode) ? status.st_size : 0);
  return read_all(descriptor.number(), size, limit,
                  [&](char* room, std::size_t most) { return read(descriptor.number(), room, most); });
}

ReadBytes read_bytes(std::FILE* stream, std::uint64_t limit) {
  return read_all(fileno(stream), 0, limit, [&](char* room, std::size_t most) {
    // After the end, a terminal would wait for more.
    const std::size_t count = std::feof(stream) != 0 ? 0 : std::fread(room, 1, most, stream);
    if (std::ferror(stream) == 0) return static_cast<ssize_t>(count);
    if (errno != EINTR && errno != EAGAIN) return ssize_t{-1};
    std::clearerr(stream);
    return count > 0 ? static_cast<ssize_t>(count) : -1;
  });
}

}  // namespace coppice::internal
