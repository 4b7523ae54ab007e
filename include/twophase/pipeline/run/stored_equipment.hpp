// The devices' readings and the controllers' states in a checkpoint. A restart may have other
// equipment, so each row starts with a key, and what has no row starts afresh.
#pragma once

#include <twophase/io/checkpoint.hpp>
#include <twophase/pipeline/step/equipment.hpp>

#include <boost/crc.hpp>

namespace twophase::detail {

class stored_equipment {
 public:
  [[gnu::cold]] static void write(const line_equipment& equipment, hdf5_file& file) {
    const auto& [gas, liquid] = equipment.added;
    if (gas.value != 0 || liquid.value != 0)
      file.add_array<double>("added", {gas.value, gas.carry, liquid.value, liquid.carry});
    std::vector<double> devices;
    for (std::size_t k = 0; k < equipment.devices.size(); ++k) {
      devices.push_back(key_of_device(equipment, k));
      for (const auto member : members) devices.push_back(equipment.readings[k].*member);
    }
    std::vector<double> loops;
    for (const control_loop& loop : equipment.controls.loops) {
      if (loop.now)
        loops.insert(loops.end(), {key_of(loop.law.acts_on), loop.now->integral, loop.now->setting,
                                   loop.now->move});
    }
    if (!devices.empty()) file.add_array("devices", devices);
    if (!loops.empty()) file.add_array("controllers", loops);
  }

  [[gnu::cold]] stored_equipment(const std::filesystem::path& path, const hdf5_file& file)
      : added_(rows_of(path, file, "added", 4)),
        devices_(rows_of(path, file, "devices", 1 + members.size())),
        loops_(rows_of(path, file, "controllers", 4)) {}

  [[gnu::cold]] void give_to(line_equipment& equipment) const {
    equipment.added = {};
    if (!added_.empty()) equipment.added = {{added_[0], added_[1]}, {added_[2], added_[3]}};
    for (std::size_t k = 0; k < equipment.devices.size(); ++k) {
      device_reading& own = equipment.readings[k];
      const double* stored = after_key(devices_, 1 + members.size(), key_of_device(equipment, k));
      if (stored == nullptr) continue;
      for (const auto member : members) own.*member = *stored++;
    }
    for (control_loop& loop : equipment.controls.loops) {
      loop.now.reset();
      if (const double* stored = after_key(loops_, 4, key_of(loop.law.acts_on)))
        loop.now = control_state{stored[0], stored[1], stored[2]};
      loop.next = loop.now;
    }
  }

 private:
  static constexpr std::array members{
      &device_reading::setting,  &device_reading::gas_flow,    &device_reading::liquid_flow,
      &device_reading::pressure, &device_reading::volume_flow, &device_reading::density,
      &device_reading::power,    &device_reading::gas_passed,  &device_reading::liquid_passed};

  static double key_of(const std::string& name) {
    boost::crc_32_type sum;
    sum.process_bytes(name.data(), name.size());
    return sum.checksum();
  }

  /// One that has no name is known by its number.
  static double key_of_device(const line_equipment& equipment, std::size_t k) {
    const std::string& name = equipment.devices[k].name;
    return name.empty() ? -1 - static_cast<double>(k) : key_of(name);
  }

  static std::vector<double> rows_of(const std::filesystem::path& path, const hdf5_file& file,
                                     const std::string& name, std::size_t width) {
    if (!file.has(name)) return {};
    auto values = file.read_array<double>(name, file.length(name));
    if (values.size() % width != 0 ||
        !std::ranges::all_of(values, [](double each) { return std::isfinite(each); }))
      throw file_error(file_fault::corrupted, utf8(path),
                       message("its ", name, " are out of range"));
    return values;
  }

  static const double* after_key(const std::vector<double>& rows, std::size_t width, double key) {
    for (std::size_t k = 0; k < rows.size(); k += width) {
      if (rows[k] == key) return &rows[k + 1];
    }
    return nullptr;
  }

  std::vector<double> added_;
  std::vector<double> devices_;
  std::vector<double> loops_;
};

}  // namespace twophase::detail
