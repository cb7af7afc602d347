#include "input/settings.h"

#include <algorithm>
#include <filesystem>

#include "input/error.h"
#include "input/text.h"

namespace mini {
namespace {

namespace fs = std::filesystem;

std::string section_of(const std::string &key) { return key.substr(0, key.find('.')); }

std::string as_comment(std::string_view text) {
  std::string comment, line = "#";
  for (const std::string &word : words(text)) {
    if (line.size() + word.size() >= 100) comment += std::exchange(line, "#") + "\n";
    line += " " + word;
  }
  return comment + line + "\n";
}

}  // namespace

Settings::Settings(const Problem &problem) : problem_(&problem), keys_(keys_for(problem)) {}

Settings Settings::load(const Problems &problems, const std::string &source) {
  if (const Problem *problem = find_problem(problems, source)) return Settings(*problem);
  std::error_code ignored;
  if (fs::exists(source, ignored) && !fs::is_directory(source, ignored)) {
    return from_ini(problems, read_text(source), source);
  }
  if (source.find_first_of("./") != std::string::npos) {
    fail("there is no input file {}; 'rklcond-mini show PROBLEM' prints one to start from", source);
  }
  fail("{} is neither a problem nor a file.{}", quote(source), problem_choices(problems, source));
}

Settings Settings::from_ini(const Problems &problems, std::string_view text,
                            const std::string &file,
                            const std::optional<std::string> &saved_table) {
  const std::vector<Entry> entries = parse_ini(text, file);
  const auto name = std::find_if(entries.begin(), entries.end(),
                                 [](const Entry &entry) { return entry.key == "problem.name"; });
  if (name == entries.end()) {
    fail("{}:1: the file names no problem; it needs 'name = ...' under [problem].{}", file,
         problem_choices(problems, ""));
  }
  const Problem *problem = find_problem(problems, name->value);
  if (!problem) {
    fail("{}: there is no problem {}.{}", name->where, quote(name->value),
         problem_choices(problems, name->value));
  }
  std::map<std::string, std::string> seen;
  for (const Entry &entry : entries) {
    const auto [first, is_new] = seen.emplace(entry.key, entry.where);
    if (is_new) continue;
    fail("{}: {} is set twice, first at {}", entry.where, quote(entry.key), first->second);
  }
  Settings settings(*problem);
  settings.set(entries, fs::path(file).parent_path(), saved_table);
  if (!settings.cooling_text_.empty() && saved_table && !seen.contains("cooling.lambda_unit")) {
    settings.keep_units_of_first_release();
  }
  return settings;
}

void Settings::apply(const Overrides &overrides) {
  std::vector<Entry> entries;
  for (const std::string &text : overrides) entries.push_back(parse_override(text));
  Settings changed = *this;
  changed.set(entries, "", std::nullopt);
  // Only now is the table read, since an override may say how.
  if (has("cooling.table")) changed.cooling_table();
  *this = std::move(changed);
}

size_t Settings::index(const Entry &entry) const {
  std::vector<std::string> names, sections, siblings;
  const std::string section = section_of(entry.key);
  for (const Key &key : keys_) {
    if (key.name == entry.key) return names.size();
    names.push_back(key.name);
    const std::string own = section_of(key.name);
    if (sections.empty() || sections.back() != own) sections.push_back(own);
    if (own == section) siblings.push_back(key.name.substr(own.size() + 1));
  }
  fail("{}: {} is not a key of the problem {}.{} {}.", entry.where, quote(entry.key),
       problem_->name, suggestion(entry.key, names),
       siblings.empty() ? "Its sections are " + join(sections, ", ")
                        : fmt::format("The keys in [{}] are {}", section, join(siblings, ", ")));
}

void Settings::set(const std::vector<Entry> &entries, const std::string &folder,
                   const std::optional<std::string> &saved_table) {
  for (const Entry &entry : entries) {
    Key &key = keys_[index(entry)];
    where_[key.name] = entry.where;
    key.value = entry.value;
    try {
      key.value = key.rule.check(entry.value);
      if (key.name != "cooling.table") continue;
      if (lower(key.value) == "builtin") {
        key.value = "builtin";
        cooling_text_.clear();
      } else {
        const fs::path path = fs::path(folder) / expand_home(key.value);
        cooling_text_ = saved_table ? *saved_table : read_text(path);
        key.value = key.rule.check(fs::absolute(path));
      }
    } catch (const Error &error) {
      reject(key.name, error.what());
    }
  }
  if (has("time.dt")) choose_step(entries);
}

// A run that release 0.1.0 began must go on, even with a table whose heading is refused today.
void Settings::keep_units_of_first_release() {
  try {
    cooling_table();
  } catch (const Error &) {
    const TableChoices old =
        choices_of_first_release(cooling_text_, text("cooling.table"), text("cooling.column"));
    set({{"cooling.temperature_unit", old.temperature_unit, "release 0.1.0"},
         {"cooling.lambda_unit", old.lambda_unit, "release 0.1.0"}},
        "", std::nullopt);
  }
}

// The step has three forms. Setting one clears the form that was in force.
void Settings::choose_step(const std::vector<Entry> &entries) {
  const std::vector<std::string> forms = {"time.dt", "time.parabolic_cfl", "time.stages"};
  std::string chosen, cleared;
  for (const Entry &entry : entries) {
    if (std::find(forms.begin(), forms.end(), entry.key) == forms.end()) continue;
    if (number(entry.key) == 0) {
      cleared = entry.key;
    } else if (chosen.empty() || chosen == entry.key) {
      chosen = entry.key;
    } else {
      reject(entry.key, chosen + " sets the step too; keep one of them and make the other 0.");
    }
  }
  bool any = false;
  for (const std::string &form : forms) {
    if (!chosen.empty() && form != chosen) keys_[index({form, "", ""})].value = "0";
    any = any || number(form) > 0;
  }
  if (!any) reject(cleared, "one of " + join(forms, ", ") + " must be above 0.");
  if (number("time.stages") == 1) reject("time.stages", "RKL2 needs 2 stages or more.");
}

bool Settings::has(const std::string &key) const {
  return std::any_of(keys_.begin(), keys_.end(), [&](const Key &k) { return k.name == key; });
}

const std::string &Settings::text(const std::string &key) const {
  return keys_[index({key, "", "settings"})].value;
}

std::vector<double> Settings::numbers(const std::string &key) const {
  std::vector<double> values;
  for (const std::string &word : split(text(key), ',')) {
    const auto value = parse_number(word);
    if (!value) reject(key, "it is not a number.");
    values.push_back(*value);
  }
  return values;
}

CoolingTable Settings::cooling_table() const {
  if (text("cooling.table") == "builtin") return builtin_cooling_table();
  return parse_cooling_table(
      cooling_text_, text("cooling.table"),
      {text("cooling.column"), text("cooling.temperature_unit"), text("cooling.lambda_unit")});
}

std::string Settings::ini() const {
  std::string file = as_comment(problem_->summary) + "#\n" + as_comment(problem_->description);
  std::string section;
  for (const Key &key : keys_) {
    if (section_of(key.name) != section) {
      section = section_of(key.name);
      file += "\n[" + section + "]\n";
    }
    const std::string_view help =
        std::string_view(key.help).substr(0, key.help.size() - key.help.ends_with('.'));
    const bool plain =
        key.value.find_first_of("#;!'") == std::string::npos && unquote(key.value) == key.value;
    file += as_comment(fmt::format("{} ({}).", help, key.rule.valid));
    file += fmt::format("{0} = {2}{1}{2}\n", key.name.substr(section.size() + 1), key.value,
                        plain ? "" : "\"");
  }
  return file;
}

void Settings::reject(const std::string &key, const std::string &reason) const {
  const auto where = where_.find(key);
  fail("{}{} is {}; {}", where == where_.end() ? "" : where->second + ": ", key, quote(text(key)),
       reason);
}

}  // namespace mini
