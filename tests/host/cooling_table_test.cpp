// Cooling tables as people write them: the clean table's values, or a refusal with the cause.
#include <cmath>

#include "input/settings.h"
#include "input/text.h"
#include "problems/catalogue.h"
#include "refusal.h"

namespace mini {
namespace {

CoolingTable table(const std::string &bytes, const TableChoices &choices = {}) {
  return parse_cooling_table(decode_text(bytes, "t.txt"), "t.txt", choices);
}

TEST(CoolingTable, EveryLayoutGivesTheCleanResult) {
  const std::string layouts[] = {
      "1e4 1e-22\n1e6 1e-21\n1e8 1e-23\n",
      "4 -22\r\n6 -21\r\n8 -23",
      "4,0\t-22,0\n6,0\t-21,0\n8,0\t-23,0\n",
      "8 -23\n6 -21\n4 -22\n",
      "4 -22\n6 -21\n8 -23\n8 -23\n",
      "8 -23\n8 -23\n6 -21\n6 -21\n4 -22\n",
      "T Lambda\n3\n4 -22\n6 -21\n8 -23\n",
      "\xFF\xFE" + widened("4\t-22\n6\t-21\n8\t-23\n", 2, false),
      "Table 2: Z = 0.3, 2001\n3\n\nT, Lambda\n1.d4, 1.D-22,\n1d6,1d-21 # peak\n1d8,1d-23\nend",
      "\"log T\";\"Lambda\"\n4,0;1,0E-22\n;\n6,0;1,0E-21\n8,0;1,0E-23\n",
      "# n  Lambda[erg cm^3/s]  T[K]\n# ----\n1 1e-22 1e4\n2 1e-21 1e6\n3 1e-23 1e8\n",
      "kT (keV),lambda\n8.617333262e-4,-22\n8.617333262e-2,-21\n8.617333262,-23\n"};
  for (const std::string &bytes : layouts) {
    const CoolingTable t = table(bytes);
    ASSERT_EQ(t.lambda.size(), 3U) << bytes;
    EXPECT_NEAR(t.at(1e5) / std::pow(10, -21.5), 1, 1e-8) << bytes;
    EXPECT_NEAR(t.at(1e7) / 1e-22, 1, 1e-8) << bytes;
    EXPECT_NEAR(t.at(4e8) / 2e-23, 1, 1e-8) << bytes;
    EXPECT_EQ(t.at(9e3), 0) << bytes;
  }
}

TEST(CoolingTable, AWideTableGivesItsNormalisedColumnOrTheOneNamed) {
  Settings settings = load_settings("blast", {"cooling.table=" HOST_TEST_DATA "/wide_table.cie"});
  EXPECT_NEAR(std::log10(settings.cooling_table().at(1e6)), -22.5, 1e-12);
  for (const std::string column : {"4", "log(Lambda net)"}) {
    settings.apply({"cooling.column=" + column});
    EXPECT_NEAR(std::log10(settings.cooling_table().at(1e6)), -22.4, 1e-12);
  }
}

TEST(CoolingTable, MistakesNameTheFileLineAndCause) {
  const Case cases[] = {{"4 -22\n", {"t.txt", "two or more rows"}},
                        {"4 -22 -21\n5 -22 -21\n", {"t.txt:1", "cooling.column", "2, 3"}},
                        {"4 -22\n5 -2z\n6 -22\n", {"t.txt:2", "'5 -2z'"}},
                        {"4 -22\nsecond half\n6 -22\n", {"t.txt:2", "not a row of numbers"}},
                        {"T,Lambda\nn/a,1e-22\n1e5,1e-22\n1e6,1e-22\n", {"t.txt:2", "'n/a,1e-22'"}},
                        {"4 -22\n5 -22\nNaN -22\n", {"t.txt:3", "'NaN -22'"}},
                        {"10.000;1,5e-22\n100.000;1,5e-22\n", {"t.txt:1"}},
                        {"4 -22\n5 -22 1\n", {"t.txt:2", "3 columns"}},
                        {"4 -22\n6 -22\n5 -22\n7 -22\n", {"t.txt:3", "out of order"}},
                        {"T,Lambda\n#N/A,-22\n5,-22\n6,-22\n", {"t.txt:2", "'#N/A'"}},
                        {"T,Lambda\n4,\n5,-22\n6,-22\n", {"t.txt:2", "'4,'"}},
                        {"4 -22\n4 -21\n", {"t.txt:2", "repeated"}},
                        {"4 -22\n4 -22\n", {"t.txt:2", "repeated"}},
                        {"0.02 -22\n10 -21\n", {"t.txt:1", "keV"}},
                        {"1e4 1.5\n1e5 20\n", {"t.txt:1", "erg cm^3/s"}},
                        {"4 -22\n5 1e-22\n", {"t.txt:2", "every row"}}};
  for (const Case &c : cases) expect_refusal([&] { table(c.first); }, c.second);
  expect_refusal([] { table("4 -22\n5 -22", {"7"}); }, {"no column '7'"});
  expect_refusal([] { load_settings("blast", {"cooling.table=absent.txt"}); },
                 {"command line", "cannot read absent.txt"});
}

// How a column is written: its unit in K or erg cm^3/s, and the base of its logarithm or 0.
struct Form {
  double unit = 1, base = 0;
};
constexpr double kEv = 11604.51812155, kKev = 1e3 * kEv, kSi = 1e13, kE = 2.718281828459045;

// From 1.2 to 10.8 keV, where T in keV could be taken for log10 of T in K.
double clean_t(int row) { return 1.2 * (row + 1) * kKev; }
double clean_lambda(int row) { return 1e-23 * std::sqrt(row + 2.0); }

std::string rows(Form t, Form lambda, const std::string &layout = "{0}  {1}\n") {
  const auto in = [](Form f, double x) {
    return f.base == 0 ? x / f.unit : std::log(x / f.unit) / std::log(f.base);
  };
  std::string text;
  for (int row = 0; row < 9; ++row) {
    text += fmt::format(fmt::runtime(layout), in(t, clean_t(row)), in(lambda, clean_lambda(row)));
  }
  return text;
}

void expect_clean(const std::string &text, const TableChoices &choices = {}) {
  try {
    const CoolingTable t = table(text, choices);
    ASSERT_EQ(t.lambda.size(), 9U) << text;
    for (const int row : {0, 8}) {
      EXPECT_NEAR(t.temperature[row] / clean_t(row), 1, 1e-9) << text;
      EXPECT_NEAR(t.lambda[row] / clean_lambda(row), 1, 1e-9) << text;
    }
  } catch (const Error &error) {
    ADD_FAILURE() << error.what() << "\n" << text.substr(0, 120);
  }
}

TEST(CoolingTable, EveryHeadingOfTWithEveryHeadingOfLambda) {
  // clang-format off
  const std::pair<const char *, Form> temperatures[] = {
      {"T", {}}, {"T (K)", {}}, {"Temperature [Kelvin]", {}}, {"T_e", {}}, {"T (keV)", {kKev}},
      {"T[eV]", {kEv}}, {"T[MK]", {1e6}}, {"kT/keV", {kKev}}, {"T / keV", {kKev}}, {"TkeV", {kKev}},
      {"T_eV", {kEv}}, {"T keV", {kKev}}, {"T in MK", {1e6}}, {"T ( keV )", {kKev}},
      {"Electron temperature (eV)", {kEv}}, {"T (10^6 K)", {1e6}}, {"T/1e7K", {1e7}},
      {"T [10\u2076 K]", {1e6}}, {"$k_{\\rm B}T$ [keV]", {kKev}}, {"TEMP(KEV)", {kKev}},
      {"k_B T (eV)", {kEv}}, {"T (million K)", {1e6}}, {"T [electron volts]", {kEv}},
      {"alog10(T)", {1, 10}}, {"alog(T)", {1, kE}},
      {"logT", {1, 10}}, {"log T", {1, 10}}, {"log10(T/K)", {1, 10}}, {"lg T [eV]", {kEv, 10}},
      {"log10 T (keV)", {kKev, 10}}, {"T [log K]", {1, 10}}, {"ln(T)", {1, kE}}, {"lnT", {1, kE}},
      {"log_e(T/MK)", {1e6, kE}}, {"ln T [keV]", {kKev, kE}}};
  const std::pair<const char *, Form> lambdas[] = {
      {"Lambda", {}}, {"Lambda(T)", {}}, {"Lambda (erg cm^3/s)", {}}, {"Lambda[erg cm3 s-1]", {}},
      {"\u039B (erg\u00B7cm\u00B3\u00B7s\u207B\u00B9)", {}}, {"Lambda [erg/s cm\xB3]", {}},
      {"Cooling rate (ergs cm**3/sec)", {}}, {"lambda_erg_cm3_s", {}}, {"Lambda (cgs)", {}},
      {"Lambda (Z=0.3) [erg cm^(3) s^(-1)]", {}}, {"Lambda/n_H^2 [erg/(s cm^-3)]", {}},
      {"Lambda[W m^3]", {kSi}}, {"Lambda (Wm3)", {kSi}}, {"Lambda in J m^3/s", {kSi}},
      {"Lambda W m^3", {kSi}}, {"Lambda_SI", {kSi}}, {"Lambda [W cm^3]", {1e7}},
      {"L [eV cm^3/s]", {1.602176634e-12}}, {"Lambda (1e-23 erg cm^3/s)", {1e-23}},
      {"Lambda / 1e-22", {1e-22}}, {"$\\Lambda$ [$10^{-35}$ W m$^3$]", {1e-22}},
      {"Lambda", {1, 10}}, {"log Lambda", {1, 10}}, {"log10(Lambda [W m^3])", {kSi, 10}},
      {"log(Lambda/1e-23)", {1e-23, 10}}, {"ln(Lambda)", {1, kE}}, {"ln Lambda (SI)", {kSi, kE}}};
  // clang-format on
  const char *layouts[] = {"{0} {1}\n", "{1}   {0}\n", "{0},{1}\n", "{1}\t{0}\n", "{0};{1}\n"};
  int n = 0;
  for (const auto &[t, t_form] : temperatures) {
    for (const auto &[lambda, lambda_form] : lambdas) {
      const std::string layout = layouts[n++ % 5];
      expect_clean((n % 2 == 0 ? "# " : "") + fmt::format(fmt::runtime(layout), t, lambda) +
                   rows(t_form, lambda_form, layout));
    }
  }
}

TEST(CoolingTable, UnitsOnASecondLineOrInARemark) {
  for (const std::string head :
       {"T Lambda\n(keV) (W m^3)\n", "T Lambda\nkeV W m^3\n",
        "# T  Lambda\n# [keV]  [W m^3]\n#---\n", "T,Lambda\nkeV,W m^3\n",
        "T[keV] Lambda\nkeV  J m^3 / s\n", "keV  W m^3\n", "T Lambda\n(keV) (W m^3)\n(1) (2)\n",
        "Columns: T (keV), Lambda (W m^3)\n", "# T [keV]\n# Lambda [W m^3]\n",
        "; T [keV] Lambda [W m^3]\n",
        "# column 1: T in keV\n# column 2: Lambda in units of W m^3\n",
        "Units: keV, W m^3\nT Lambda\n", "| T (keV) | Lambda (W m^3) |\n|---|---|\n"}) {
    expect_clean(head + rows({kKev}, {kSi}));
  }
  expect_clean("ln T  log Lambda\n(eV)  (W m^3)\n" + rows({kEv, kE}, {kSi, 10}));
  expect_clean("T  Lambda\n1e6 K  1e-23 erg cm^3/s\n" + rows({1e6}, {1e-23}));
  expect_clean("T x Lambda\n(keV)   (W m^3)\n" + rows({kKev}, {kSi}, "{0} 0.5 {1}\n"));
  expect_clean("x,T,Lambda\n,keV,W m^3\n" + rows({kKev}, {kSi}, "0.5,{0},{1}\n"));
  expect_clean("t [Myr]  T [keV]  t_cool [s]  Lambda\n" + rows({kKev}, {}, "1 {0} 2 {1}\n"));
}

TEST(CoolingTable, ATitleIsNotAHeading) {
  for (const std::string title :
       {"Cooling temperature", "Lambda T", "log table", "keV cooling", "MK tables", "eV data",
        "Temperature-dependent cooling", "Logarithmic fit", "Catalog v2", "Radiative temp"}) {
    expect_clean(title + "\n" + rows({}, {}));
    expect_clean("# " + title + "\n" + rows({1, 10}, {1, 10}));
    expect_clean("T[eV] Lambda\n" + title + "\n" + rows({kEv}, {}));
    EXPECT_EQ(table(title + "\n" + rows({}, {})).origin[1], "column 1 as T in K (assumed)")
        << title;
  }
  expect_clean(std::string(200'000, 'w') + "\n" + rows({}, {}));
  expect_clean("MK model\n" + rows({1, 10}, {}));
  expect_clean("0.3 solar\nT[eV] Lambda\n" + rows({kEv}, {}));
  expect_clean("From a fit with T in keV\nT Lambda\n" + rows({}, {}));
  expect_refusal([] { table("Temperature vs Lambda\n" + rows({}, {}, "{0} {1} 1e-20\n")); },
                 {"cooling.column"});
}

TEST(CoolingTable, ColdGasMayCool) {
  for (const std::string text :
       {"10 1e-27\n2000 2e-24\n1e5 1e-21\n1e10 7e-22\n", "10 1e-27\n2000 2e-24\n1e5 1e-21\n",
        "1 -27\n3.3 -23.7\n5 -21\n10 -21.2\n", "10 1e-22\n1e9 1e-22\n", "10 1e-27\n5000 1e-25\n"}) {
    EXPECT_NEAR(table(text).temperature[0], 10, 1e-12) << text;
  }
  // This one may well be in eV, though its first row cools slowly.
  expect_refusal([] { table("1 1e-25\n20 1e-21\n1e3 3e-23\n1e5 8e-23\n"); },
                 {"t.txt:2", "too cold", "cooling.temperature_unit"});
}

TEST(CoolingTable, AnElementIsNotAUnit) {
  const std::string body = rows({}, {}, "{0} 1e-22 {1} 1e-21\n");
  for (const std::string name :
       {"Si", "SI", "si", "S", "K", "W", "Lambda_Si", "Lambda(Si)", "Lambda(S)"}) {
    const std::string text = fmt::format("T H {} Fe\n{}", name, body);
    expect_clean(text, {name});
    if (name.size() <= 2) expect_refusal([&] { table(text); }, {"cooling.column"});
  }
  expect_clean("T Si Fe\n" + rows({}, {}, "{0} {1} 1e-21\n"), {"Si"});
}

TEST(CoolingTable, AUnitThatIsUnknownOrDoesNotFitIsRefused) {
  const Case cases[] = {
      {"T[Ry] Lambda\n" + rows({}, {}), {"t.txt:1", "'ry' is not known", "temperature_unit"}},
      {"T_Ry Lambda\n" + rows({}, {}), {"'T_Ry'", "not known"}},
      {"T (\u00B0F)  Lambda\n" + rows({}, {}), {"'f' is not known"}},
      {"T6 Lambda\n" + rows({1e6}, {}), {"'T6'", "not clear"}},
      {"log2(T) Lambda\n" + rows({1, 2}, {}), {"log10 or ln"}},
      {"T Lambda\n(furlong) (erg cm^3/s)\n" + rows({}, {}), {"'furlong'"}},
      {"T[K] Lambda\nkeV  erg cm^3/s\n" + rows({}, {}), {"two units, K and keV"}},
      {"T[cm] Lambda\n" + rows({}, {}), {"cm is not a unit of T"}},
      {"T Lambda[BTU m^3/s]\n" + rows({}, {}), {"'btu'", "lambda_unit"}},
      {"T Lambda[erg/s/cm^3]\n" + rows({}, {}), {"loss per volume"}},
      {"T Lambda[erg/s]\n" + rows({}, {}), {"erg s^-1 is not a unit of Lambda"}},
      {"T Lambda\n" + rows({kKev}, {}), {"t.txt:2", "log10 of T in K (assumed)", "too cold"}},
      {"T Lambda\n" + rows({kEv}, {}), {"t.txt:2", "too cold"}},
      {"T[K] Lambda\n" + rows({kKev}, {}), {"too cold"}},
      {"T[K] Lambda\n" + rows({1e6}, {}), {"too cold"}},
      {"T[keV] Lambda\n" + rows({}, {}), {"T in keV", "outside"}},
      {"T[eV] Lambda\n" + rows({}, {}), {"T in eV", "too hot"}},
      {"log T  Lambda\n" + rows({1, kE}, {}), {"log10 of T", "outside"}},
      {"ln T  Lambda\n" + rows({1, 10}, {}), {"ln of T", "too cold"}},
      {"T Lambda\n" + rows({}, {kSi}), {"too small", "W m^3"}},
      {"T Lambda\n" + rows({}, {1, kE}), {"log10 of Lambda", "too small"}},
      {"T Lambda[W m^3]\n" + rows({}, {}), {"Lambda in W m^3", "every row"}},
      {"# for T in keV\n4 -22\n8 -23\n", {"t.txt:1", "may or may not"}}};
  for (const Case &c : cases) expect_refusal([&] { table(c.first); }, c.second);
}

TEST(CoolingTable, TheKeysOverruleTheFile) {
  expect_clean(rows({kKev}, {kSi, kE}), {"auto", "keV", "ln W m^3"});
  expect_clean("log T[Ry]  Lambda[erg/s/cm^3]\n" + rows({kEv, 10}, {}), {"2", "eV", "cgs"});
  expect_clean("T  a [cgs]  b [SI]\n" + rows({}, {kSi}, "{0} 1e-20 {1}\n"), {"B"});
  expect_refusal([] { load_settings("blast", {"cooling.temperature_unit=Ry"}); },
                 {"command line", "'ry' is not known", "keV"});
}

}  // namespace
}  // namespace mini
