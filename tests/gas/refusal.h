// Checks the status and the message of a call that must fail.
#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "rklcond.h"

namespace support {

inline void expect_error(int found, int status, const std::vector<std::string> &words) {
  EXPECT_EQ(found, status);
  const std::string message = rklc_last_error();
  for (const std::string &word : words)
    EXPECT_NE(message.find(word), std::string::npos) << word << " is not in: " << message;
}

}  // namespace support
