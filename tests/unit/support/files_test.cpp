#include "aot/support/files.hpp"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <csignal>
#include <filesystem>

#include "aot/support/diagnostics.hpp"
#include "aot/support/temporary.hpp"

namespace aot::support {
namespace {

namespace fs = std::filesystem;

struct Scratch {
  std::string file(std::string_view name) const { return path_in(folder.path(), name); }
  auto file_count() const { return std::distance(fs::directory_iterator(folder.path()), {}); }

  Temporary folder = Temporary::folder();
};

// The wait status of a process that exits with what `body` returns.
int status_of_child(const std::function<int()>& body) {
  const pid_t child = fork();
  if (child == 0) _exit(body());
  int status = 0;
  REQUIRE(waitpid(child, &status, 0) == child);
  return status;
}

TEST_CASE_METHOD(Scratch, "a file is replaced whole, with the mode asked for") {
  write_file(file("out"), "a longer first text");
  CHECK(access(file("out").c_str(), X_OK) != 0);
  write_file(file("out"), "second", FileMode::Executable);
  CHECK(read_file(file("out")) == "second");
  CHECK(access(file("out").c_str(), X_OK) == 0);
  CHECK(file_count() == 1);
}

TEST_CASE_METHOD(Scratch, "a symbolic link is written through") {
  fs::create_symlink("target", file("link"));
  write_file(file("link"), "text");
  CHECK(fs::is_symlink(file("link")));
  CHECK(read_file(file("target")) == "text");
  CHECK(is_same_file(file("link"), file("target")));
}

TEST_CASE_METHOD(Scratch, "a failed write keeps the old file and leaves nothing else") {
  write_file(file("out"), "old");
  const int status = status_of_child([&] {
    std::signal(SIGXFSZ, SIG_IGN);
    const rlimit limit{100, 100};
    setrlimit(RLIMIT_FSIZE, &limit);
    try {
      write_file(file("out"), std::string(1000, 'x'));
    } catch (const Error&) {
      return 0;
    }
    return 1;
  });
  CHECK(status == 0);
  CHECK(read_file(file("out")) == "old");
  CHECK(file_count() == 1);
}

TEST_CASE_METHOD(Scratch, "a signal removes the temporaries of its own process only") {
  const int status = status_of_child([&] {
    std::signal(SIGINT, SIG_DFL);
    const Temporary inner([&] {
      fs::create_directory(file("inner"));
      return file("inner");
    });
    write_file(path_in(inner.path(), "part"), "text");
    return std::raise(SIGINT);
  });
  CHECK((WIFSIGNALED(status) && WTERMSIG(status) == SIGINT));
  CHECK(file_count() == 0);
}

TEST_CASE_METHOD(Scratch, "a temporary folder goes with all in it, but not what it links to") {
  write_file(file("kept"), "text");
  std::string path;
  {
    const Temporary outer = Temporary::folder();
    path = outer.path();
    fs::create_directories(path + "/a/b");
    fs::create_directory_symlink(folder.path(), path + "/a/b/link");
  }
  CHECK_FALSE(exists(path));
  CHECK(exists(file("kept")));
}

TEST_CASE("a device is written in place") {
  write_file("/dev/null", "text");
  CHECK(fs::is_character_file("/dev/null"));
  CHECK_THROWS_WITH(write_file("/dev/full", "text"), Catch::Contains("No space left"));
}

TEST_CASE_METHOD(Scratch, "failures name the path and the cause") {
  CHECK_THROWS_WITH(read_file(file("absent")), Catch::Contains("absent': No such file"));
  CHECK_THROWS_WITH(read_file(folder.path()), Catch::Contains("Is a directory"));
  CHECK_THROWS_WITH(write_file(file("absent/out"), ""), Catch::Contains("out': No such file"));
  CHECK_THROWS_WITH(write_file(folder.path(), ""), Catch::Contains("Is a directory"));
}

TEST_CASE_METHOD(Scratch, "reading stops at the size limit") {
  write_file(file("in"), "12345");
  CHECK(read_file(file("in"), 5) == "12345");
  CHECK_THROWS_WITH(read_file(file("in"), 4), Catch::Contains("limit of 4 bytes"));
  CHECK_THROWS_WITH(read_file("/dev/zero", 1 << 20), Catch::Contains("limit of 1 MiB"));
}

}  // namespace
}  // namespace aot::support
