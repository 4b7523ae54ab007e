#pragma once

namespace twophase::detail {

template <class Signature>
class callback;

/// Refers to a callable that outlives it. It compiles much sooner than a `std::function`.
template <class Result, class... Arguments>
class callback<Result(Arguments...)> {
 public:
  template <class F>
  callback(const F& function)
      : function_(&function), call_([](const void* erased, Arguments... arguments) -> Result {
          return static_cast<Result>((*static_cast<const F*>(erased))(arguments...));
        }) {}

  Result operator()(Arguments... arguments) const { return call_(function_, arguments...); }

 private:
  const void* function_;
  Result (*call_)(const void*, Arguments...);
};

}  // namespace twophase::detail
