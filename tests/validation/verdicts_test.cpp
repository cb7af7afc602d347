// Validation is only worth having if it fails when the library is wrong.
#include <gtest/gtest.h>
#include <rklcond.h>

#include <cmath>
#include <cstdlib>
#include <filesystem>

#include "driver/parallel.h"
#include "input/text.h"
#include "validate/experiments.h"
#include "validate/report.h"
#include "validate/validate.h"

namespace {

double tau_factor = 1;  // a negative one makes every advance an error

}  // namespace

extern "C" int __real_rklc_advance(rklc_solver *s, double time, double tau);
extern "C" int __wrap_rklc_advance(rklc_solver *s, double time, double tau) {
  return __real_rklc_advance(s, time, tau_factor * tau);
}

namespace mini::validation {
namespace {

int failures_with(double factor, void (*experiment)(Sheet &)) {
  tau_factor = factor;
  Sheet sheet{"name", "title", Size::kQuick};
  experiment(sheet);
  return sheet.failures();
}

TEST(Verdicts, FailWhenTooLittleHeatIsConducted) {
  for (const auto experiment : {polynomial, gaussian, tangle}) {
    EXPECT_EQ(failures_with(1, experiment), 0);
    EXPECT_GT(failures_with(0.95, experiment), 0);
  }
}

TEST(Verdicts, HoldToTheirTolerance) {
  Sheet sheet{"name", "title"};
  const auto failures = [&](double measured) {
    sheet.verdicts.clear();
    sheet.near("", measured, {10, ""}, 1);
    sheet.near_percent("", measured, {10, ""}, 10);
    sheet.at_most("", measured, 11, "");
    sheet.at_least("", measured, 9, "");
    sheet.compare("decides", "nothing", false);
    return sheet.failures();
  };
  EXPECT_EQ(failures(9.01), 0);
  EXPECT_EQ(failures(10.99), 0);
  EXPECT_EQ(failures(8.99), 3);
  EXPECT_EQ(failures(11.01), 3);
  EXPECT_EQ(failures(std::nan("")), 4);
}

TEST(Validate, ARunThatStopsFailsAndTheReportSaysWhy) {
  std::string folder = testing::TempDir() + "validation_XXXXXX";
  ASSERT_NE(mkdtemp(folder.data()), nullptr);
  tau_factor = -1;
  EXPECT_FALSE(validate({{"gaussian", "scaling"}, Size::kQuick, folder}));
  const std::string html = read_text(folder + "/report.html");
  std::filesystem::remove_all(folder);
  EXPECT_NE(html.find("7 of 7 verdicts FAIL, in gaussian, scaling."), std::string::npos);
  EXPECT_NE(html.find("step 1, from t = 0: conduction: "), std::string::npos);
}

TEST(Report, TextStaysText) {
  const std::string text = "<script>&\"";
  Sheet sheet{text, text};
  sheet.method = text;
  sheet.at_most(text, 0, 1, text);
  sheet.compare(text, text, true);
  sheet.table(text, {text}).rows.push_back({text});
  sheet.runs.push_back({text});
  const std::string html = as_html({text, text, text, {sheet}}, ".");
  EXPECT_EQ(html.find("<script"), std::string::npos);
  EXPECT_NE(html.find("&#60;script&#62;&#38;"), std::string::npos);
}

}  // namespace
}  // namespace mini::validation

int main(int argc, char **argv) {
  const mini::MpiSession session;
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
