#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <string>
#include <vector>

#include "input/error.h"

namespace mini {

// The action must throw an Error whose text holds each of the parts.
inline void expect_refusal(const std::function<void()> &action,
                           const std::vector<std::string> &parts) {
  try {
    action();
    ADD_FAILURE() << "accepted, but should have said: " << parts.back();
  } catch (const Error &error) {
    const std::string message = error.what();
    for (const std::string &part : parts) {
      EXPECT_NE(message.find(part), std::string::npos) << "no '" << part << "' in: " << message;
    }
  }
}

}  // namespace mini
