#include <gtest/gtest.h>

#include "driver/parallel.h"

int main(int argc, char **argv) {
  testing::InitGoogleTest(&argc, argv);
  const mini::MpiSession session;
  return RUN_ALL_TESTS();
}
