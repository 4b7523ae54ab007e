// The keys of [sweep] that name another key of the case, such as outlet.choke.opening.
#pragma once

#include <twophase/case/file/changes.hpp>
#include <twophase/case/file/line_case.hpp>

namespace twophase::detail::cases {

class varied_keys {
 public:
  /// Takes them out of the document's sweep, and gives each its value for this `choice`, in which
  /// the first key changes fastest.
  varied_keys(toml::table& document, case_source& source, std::size_t choice) {
    toml::table* const sweep = document["sweep"].as_table();
    if (sweep == nullptr) return;
    for (auto each = sweep->begin(); each != sweep->end();) {
      const std::string key(each->first.str());
      const bool is_path =
          key.find('.') != std::string::npos || (each->second.is_table() && key != "points");
      if (is_path) gather(source, key, each->second);
      each = is_path ? sweep->erase(each) : std::next(each);
    }
    if (sweep->empty() && !lists_.empty()) document.erase("sweep");
    std::ranges::stable_sort(lists_, {}, &list::line);

    double count = 1;
    for (list& each : lists_) {
      count *= static_cast<double>(each.values.size());
      if (count > most_swept_cases)
        throw limit_error(
            message(each.place, " brings the cases above the limit of ", most_swept_cases));
      const auto home = home_of(document, each.key);
      each.values[choice % each.values.size()].visit([&](auto& value) {
        each.node = &home.first.insert_or_assign(home.second, std::move(value)).first->second;
      });
      source.varied[each.node] = {};
      choice /= each.values.size();
    }
  }

  /// Once the case has been read.
  std::vector<varied_value> values(const case_source& source) const {
    std::vector<varied_value> all;
    for (const list& each : lists_) {
      const std::optional<double>& value = source.varied.at(each.node);
      if (!value) throw input_error(each.place + " is no number that this case reads");
      all.push_back({each.key, *value, each.values.size()});
    }
    return all;
  }

 private:
  struct list {
    std::string key;
    std::size_t line;
    std::string place;
    toml::array values;
    const toml::node* node = nullptr;
  };

  // NOLINTNEXTLINE(misc-no-recursion): a case has at most 16 parts to a key.
  void gather(const case_source& source, const std::string& key, toml::node& node) {
    if (toml::table* const within = node.as_table()) {
      for (auto&& each : *within) gather(source, message(key, ".", each.first.str()), each.second);
      return;
    }
    const std::size_t line = node.source().begin.line;
    const std::string place =
        message(source.path.string(), line == 0 ? "" : message(", line ", line), ": sweep.", key);
    toml::array* const values = node.as_array();
    const auto is_number = [](const toml::node& each) {
      return each.is_number() || each.is_string();
    };
    if (values == nullptr || values->empty() ||
        !std::all_of(values->begin(), values->end(), is_number))
      throw input_error(place + " must be a list of numbers");
    if (key.starts_with("sweep.")) throw input_error(place + " cannot vary the sweep itself");
    lists_.push_back({key, line, place, std::move(*values)});
  }

  std::vector<list> lists_;
};

}  // namespace twophase::detail::cases
