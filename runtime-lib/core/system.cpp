#include "runtime-lib/core/system.hpp"

#include <poll.h>
#include <sys/mman.h>

namespace runtime {
namespace {

struct Failure {
  int number;
  const char* text;
};

constexpr Failure kFailures[] = {
    {EPERM, "Operation not permitted"},
    {ENOENT, "No such file or directory"},
    {EIO, "Input/output error"},
    {ENXIO, "No such device or address"},
    {EBADF, "Bad file descriptor"},
    {ENOMEM, "Cannot allocate memory"},
    {EACCES, "Permission denied"},
    {EBUSY, "Device or resource busy"},
    {ENOTDIR, "Not a directory"},
    {EISDIR, "Is a directory"},
    {EINVAL, "Invalid argument"},
    {EMFILE, "Too many open files"},
    {ETXTBSY, "Text file busy"},
    {EFBIG, "File too large"},
    {ENOSPC, "No space left on device"},
    {EROFS, "Read-only file system"},
    {EPIPE, "Broken pipe"},
    {ENAMETOOLONG, "File name too long"},
    {ELOOP, "Too many levels of symbolic links"},
    {ECONNRESET, "Connection reset by peer"},
    {EDQUOT, "Disk quota exceeded"},
};

int64_t transfer(int64_t call, int descriptor, const char* bytes, size_t size) {
  for (;;) {
    const int64_t result = persistent_call(call, descriptor, bytes, size);
    if (result != -EAGAIN) return result;
    pollfd request{descriptor, static_cast<short>(call == SYS_read ? POLLIN : POLLOUT), 0};
    system_call(SYS_poll, &request, 1, -1);
  }
}

}  // namespace

char* map_memory(size_t size, int extra_flags) {
  const int64_t address = system_call(SYS_mmap, 0, size, PROT_READ | PROT_WRITE,
                                      MAP_PRIVATE | MAP_ANONYMOUS | extra_flags, -1, 0);
  return address < 0 ? nullptr : reinterpret_cast<char*>(address);
}

int64_t read_some(int descriptor, char* bytes, size_t capacity) {
  return transfer(SYS_read, descriptor, bytes, capacity);
}

int64_t write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const int64_t written = transfer(SYS_write, descriptor, bytes.data(), bytes.size());
    if (written <= 0) return written < 0 ? written : -EIO;
    bytes.remove_prefix(written);
  }
  return 0;
}

std::string_view describe_failure(int64_t result) {
  for (const Failure& failure : kFailures) {
    if (failure.number == -result) return failure.text;
  }
  return "The system refused";
}

}  // namespace runtime
