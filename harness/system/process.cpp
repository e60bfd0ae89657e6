#include "harness/system/process.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <fstream>
#include <memory>
#include <thread>

#include "harness/system/cores.hpp"
#include "kernels/base/errors.hpp"
#include "kernels/base/threads.hpp"

namespace schwarzbench {
namespace {

volatile std::sig_atomic_t caught = 0;

struct FileCloser {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, FileCloser>;

File output_file(const std::filesystem::path& log) {
  File file(log.empty() ? std::tmpfile() : std::fopen(log.c_str(), "w"));
  if (!file) fail("cannot write {}: {}", log.empty() ? "a temporary file" : log.string(), std::strerror(errno));
  return file;
}

std::string contents(std::FILE* file) {
  std::string text;
  if (std::fseek(file, 0, SEEK_SET) != 0) return text;
  for (int c = std::fgetc(file); c != EOF; c = std::fgetc(file)) text.push_back(static_cast<char>(c));
  return text;
}

std::vector<char*> pointers(std::vector<std::string>& words) {
  std::vector<char*> list = mapped(words, [&](std::string& word) { return word.data(); });
  list.push_back(nullptr);
  return list;
}

pid_t start(const Command& command, std::FILE* output, std::FILE* errors) {
  std::vector<std::string> words = command.words;
  std::vector<std::string> settings;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string name(*entry, std::strcspn(*entry, "="));
    if (!command.environment.contains(name) && !command.withheld.contains(name)) settings.emplace_back(*entry);
  }
  for (const auto& [name, value] : command.environment) settings.push_back(fmt::format("{}={}", name, value));
  const std::vector<char*> arguments = pointers(words);
  const std::vector<char*> environment = pointers(settings);
  const cpu_set_t cores = process_cores();
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) fail("cannot start {}: {}", words[0], std::strerror(errno));
  if (child > 0) return child;
  sched_setaffinity(0, sizeof cores, &cores);  // and not the one core that OpenMP may have bound this thread to
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  if (!command.inherit) {
    setpgid(0, 0);
    dup2(fileno(output), STDOUT_FILENO);
    dup2(fileno(errors), STDERR_FILENO);
  }
  dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
  if (getppid() == parent && (command.folder.empty() || chdir(command.folder.c_str()) == 0))
    execvpe(arguments[0], arguments.data(), environment.data());
  dprintf(STDERR_FILENO, "cannot start %s: %s\n", arguments[0], std::strerror(errno));
  _exit(127);
}

}  // namespace

std::string Finished::describe() const {
  if (timed_out) return "it passed its time limit";
  if (status == 128 + SIGKILL) return "it was killed, which usually means out of memory";
  if (status > 128 && status < 128 + SIGRTMIN)
    return fmt::format("it ended on signal {} ({})", status - 128, strsignal(status - 128));
  return fmt::format("it exited with status {}", status);
}

Finished run_command(const Command& command) {
  const bool captured = command.log.empty() && !command.inherit;
  const File output = command.inherit ? nullptr : output_file(command.log);
  const File errors = captured ? output_file({}) : nullptr;
  const pid_t child = start(command, output.get(), captured ? errors.get() : output.get());
  const double started = wall_seconds();
  double told_to_stop = 0;
  Finished finished;
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    const double now = wall_seconds();
    finished.timed_out = finished.timed_out || (command.time_limit > 0 && now - started > command.time_limit);
    // A launcher needs SIGTERM, and a moment, to take its ranks with it.
    if ((finished.timed_out || caught != 0) && told_to_stop == 0) {
      kill(child, SIGTERM);
      told_to_stop = now;
    }
    if (told_to_stop > 0 && now - told_to_stop > 5) kill(command.inherit ? child : -child, SIGKILL);
    std::this_thread::sleep_for(std::chrono::duration<double>(std::clamp((now - started) / 20, 0.001, 0.05)));
  }
  finished.status = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
  if (captured) {
    finished.output = contents(output.get());
    finished.errors = contents(errors.get());
  }
  return finished;
}

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = [](int signal) { caught = signal; };
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

int stop_signal() { return caught; }
void forget_stop_signal() { caught = 0; }

std::filesystem::path own_executable() { return std::filesystem::read_symlink("/proc/self/exe"); }

std::set<std::string> variables_starting(std::string_view prefix) {
  std::set<std::string> names;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (std::string_view(*entry).starts_with(prefix)) names.emplace(*entry, std::strcspn(*entry, "="));
  }
  return names;
}

std::string environment(const char* variable) { return std::getenv(variable) != nullptr ? std::getenv(variable) : ""; }

std::vector<std::filesystem::path> own_cgroups(std::string_view mark) {
  std::vector<std::filesystem::path> groups;
  std::ifstream lines("/proc/self/cgroup");
  for (std::string line; std::getline(lines, line);) {
    if (!contains(line, mark)) continue;
    groups.emplace_back(line.substr(line.find('/') + 1));
    while (groups.back().has_relative_path()) groups.push_back(groups.back().parent_path());
  }
  return groups;
}

bool is_on_path(const std::string& program) {
  return std::ranges::any_of(split(environment("PATH"), ':'), [&](const std::filesystem::path& folder) {
    return access((folder / program).c_str(), X_OK) == 0;
  });
}

}  // namespace schwarzbench
