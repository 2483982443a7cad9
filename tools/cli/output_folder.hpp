#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace spreadlab::cli {

/// A file being written. Every failure, such as a full disk, throws.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view bytes);
  /// Waits until the disk has it all.
  void close();

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  int descriptor_;
};

struct OutputPlan {
  std::filesystem::path folder;
  /// The files and subfolders that will be written. The last marks the results as complete.
  std::vector<std::string> names;
  std::vector<std::filesystem::path> inputs;  ///< Never replaced, even by force.
  bool force = false;                         ///< Replace earlier results.
};

/// Results are written to a hidden folder and appear only once all are complete. A new folder appears in one
/// step. In an existing one the files appear one by one, each whole, and files of other names are left alone.
class OutputFolder {
 public:
  /// Throws an InputError if the folder holds results, or another program is writing to it.
  explicit OutputFolder(OutputPlan plan);
  /// Removes what was not published.
  ~OutputFolder();
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;

  /// Where to write `name` for now.
  std::filesystem::path path(const std::string& name) const { return staging_ / name; }
  void write(const std::string& name, std::string_view bytes) const;
  void publish();

 private:
  std::vector<std::string> names_to_replace() const;
  void claim_staging();

  OutputPlan plan_;
  std::filesystem::path staging_;
  int lock_ = -1;
  bool keep_staging_ = false;
};

}  // namespace spreadlab::cli
