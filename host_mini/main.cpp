// rklcond-mini: the command line.
#include <rklcond.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cstdio>
#include <functional>
#include <span>

#include "commands/run.h"
#include "driver/parallel.h"
#include "input/error.h"
#include "input/settings.h"
#include "input/text.h"
#include "output/snapshot.h"
#include "problems/catalogue.h"
#include "validate/validate.h"

namespace mini {
namespace {

constexpr int kFailure = 1, kBadUsage = 2;
constexpr const char *kNoFolder = "it needs the name of a folder";

int complain(const std::string &message, int status) {
  fmt::print(stderr, "rklcond-mini: {}\n", message);
  return status;
}

// Runs a command on every rank. An Error has reached them all, so one of them reports it.
int with_mpi(const std::function<int()> &command) {
  const MpiSession session;
  try {
    return command();
  } catch (const Error &error) {
    if (rank_in(MPI_COMM_WORLD) == 0) complain(error.what(), kFailure);
    MPI_Barrier(MPI_COMM_WORLD);
  } catch (const std::exception &error) {
    const bool memory = dynamic_cast<const std::bad_alloc *>(&error) != nullptr;
    complain(memory ? "out of memory; use fewer cells or more nodes" : error.what(), kFailure);
    if (size_of(MPI_COMM_WORLD) > 1) MPI_Abort(MPI_COMM_WORLD, kFailure);
  }
  return kFailure;
}

// MPI is started only so that one rank speaks.
int bad_usage(const std::string &message) {
  return with_mpi([&] {
    if (rank_in(MPI_COMM_WORLD) == 0) complain(message, kBadUsage);
    MPI_Barrier(MPI_COMM_WORLD);
    return kBadUsage;
  });
}

// Names the word that was not understood, and what could have stood there.
std::string explain(const CLI::App &app, const CLI::ParseError &error) {
  const std::vector<CLI::App *> chosen = app.get_subcommands();
  const CLI::App &command = chosen.empty() ? app : *chosen[0];
  const std::vector<std::string> extra = command.remaining();
  if (extra.empty() || dynamic_cast<const CLI::ValidationError *>(&error)) {
    return fmt::format("{}. See 'rklcond-mini {}--help'.", error.what(),
                       chosen.empty() ? "" : command.get_name() + " ");
  }
  std::vector<std::string> choices;
  for (const CLI::App *child : command.get_subcommands({})) choices.push_back(child->get_name());
  for (const CLI::Option *option : command.get_options()) {
    if (option->nonpositional()) choices.push_back(option->get_name());
  }
  const bool problem = chosen.empty() && find_problem(all_problems(), extra[0]);
  return fmt::format(
      "{} is not understood.{} The choices are {}.", quote(extra[0]),
      problem ? " Did you mean 'run " + extra[0] + "'?" : suggestion(extra[0], choices),
      join(choices, ", "));
}

CLI::App *add_command(CLI::App &app, const char *name, const char *help, const char *source,
                      const char *source_help, Launch &launch) {
  CLI::App *command = app.add_subcommand(name, help);
  command->add_option(source, launch.source, source_help)->required()->type_name("");
  command->add_option("section.key", launch.overrides, "Overrides, such as grid.cells=192,192")
      ->type_name("=VALUE");
  return command;
}

// With "--out $DIR" and DIR unset, the folder would be named after whatever follows. A name
// that is joined on, as in "--out=-a", can be nothing but the folder.
void add_out(CLI::App &command, std::span<char *> words, std::string &folder, const char *help) {
  const auto check = [words](const std::string &name) -> std::string {
    const size_t equals = name.find('=');
    const bool key = equals != std::string::npos && name.find('.') < equals &&
                     name.find_first_not_of("abcdefghijklmnopqrstuvwxyz_.") == equals;
    if (trim(name).empty()) return kNoFolder;
    const bool joined = std::find(words.begin(), words.end(), "--out=" + name) != words.end();
    if (joined || (!key && !name.starts_with('-'))) return "";
    return fmt::format(
        "{}, and {} looks like another argument; if it is the folder, put ./ before it", kNoFolder,
        quote(name));
  };
  command.add_option("--out", folder, help)->type_name("DIR")->transform(expand_home)->check(check);
}

CLI::App *add_validate(CLI::App &app, std::span<char *> words, validation::Request &request) {
  using validation::Size;
  CLI::App *command = app.add_subcommand(
      "validate", "Make the paper's figures and tables again, with verdicts and an HTML report");
  command->add_option("NAME", request.names, "The experiments to run; by default, all")
      ->type_name("");
  CLI::Option *quick = command->add_flag_callback(
      "--quick", [&] { request.size = Size::kQuick; }, "Use small grids, for a check in seconds");
  command
      ->add_flag_callback(
          "--full", [&] { request.size = Size::kFull; },
          "Use the paper's sizes, of which the largest need a cluster")
      ->excludes(quick);
  command->add_flag("--list")->description("List the experiments");
  add_out(*command, words, request.out, "An empty folder; by default, a new one under runs/");
  return command;
}

int run_program(int argc, char **argv) {
  const std::span<char *> words(argv, argc);
  CLI::App app("A small MHD code with anisotropic thermal conduction by rklcond.", "rklcond-mini");
  app.set_version_flag("--version", fmt::format("rklcond-mini {}", rklc_version()));
  app.require_subcommand(0, 1);
  app.footer("Example: rklcond-mini run blast grid.cells=192,192 conduction.integrator=subcycle");

  Launch launch;
  const char *source_help = "A problem's name, or an INI file";
  CLI::App *run = add_command(app, "run", "Run a problem", "PROBLEM", source_help, launch);
  add_out(*run, words, launch.out, "The output folder; by default, a new one under runs/");
  CLI::App *restart = add_command(app, "restart", "Continue a run, on any number of ranks", "RUN",
                                  "A run's folder, or a restart file", launch);
  add_out(*restart, words, launch.out, "A new output folder; by default, the run's own");
  for (CLI::App *command : {run, restart}) {
    command->add_flag("--quiet", launch.quiet, "Print only errors");
  }
  CLI::App *list = app.add_subcommand("list", "List the problems");
  CLI::App *show = add_command(app, "show", "Print a problem's input as a commented INI file",
                               "PROBLEM", source_help, launch);
  validation::Request request;
  CLI::App *validate = add_validate(app, words, request);
  // CLI11 would take the next argument for the missing value.
  if (std::find(argv, argv + argc, std::string_view("--out=")) != argv + argc) {
    return bad_usage(fmt::format("--out: {}.", kNoFolder));
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success &success) {
    return app.exit(success);
  } catch (const CLI::ParseError &error) {
    return bad_usage(explain(app, error));
  }

  if (run->parsed() || restart->parsed()) {
    catch_signals();
    prepare_snapshots();
    return with_mpi([&] {
      (run->parsed() ? start_run : restart_run)(launch);
      return 0;
    });
  }
  if (validate->parsed() && validate->count("--list") == 0) {
    return with_mpi([&] { return validation::validate(request) ? 0 : kFailure; });
  }
  if (validate->parsed()) {
    fmt::print("{}", validation::list_experiments());
  } else if (show->parsed()) {
    fmt::print("{}", load_settings(launch.source, launch.overrides).ini());
  } else if (list->parsed()) {
    for (const Problem &p : all_problems()) fmt::print("{:<20} {}\n", p.name, p.summary);
  } else {
    fmt::print("{}", app.help());
    return kBadUsage;
  }
  const bool written = !std::ferror(stdout) && std::fclose(stdout) == 0;
  return written ? 0 : complain("cannot write the standard output", kFailure);
}

}  // namespace
}  // namespace mini

int main(int argc, char **argv) {
  try {
    return mini::run_program(argc, argv);
  } catch (const std::exception &error) {
    return mini::complain(error.what(), mini::kFailure);
  }
}
