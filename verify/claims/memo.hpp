#pragma once

#include <cstddef>
#include <functional>
#include <future>
#include <map>
#include <mutex>
#include <string>

namespace quadcert::detail::claims {

/// Results, or the exceptions thrown instead, each computed once however many threads ask.
/// When their costs pass the budget, all are forgotten.
template <class Value>
class Memo {
 public:
  explicit Memo(std::size_t budget) : budget_(budget) {}

  Value get(const std::string& key, std::size_t cost, const std::function<Value()>& compute) {
    std::unique_lock lock(mutex_);
    if (const auto known = results_.find(key); known != results_.end()) {
      const std::shared_future<Value> result = known->second;
      lock.unlock();
      return result.get();
    }
    if ((spent_ += cost) > budget_) {
      results_.clear();
      spent_ = cost;
    }
    std::packaged_task<Value()> task(compute);
    const std::shared_future<Value> result = results_[key] = task.get_future().share();
    lock.unlock();
    task();
    return result.get();
  }

 private:
  std::mutex mutex_;
  std::map<std::string, std::shared_future<Value>> results_;
  std::size_t budget_;
  std::size_t spent_ = 0;
};

}  // namespace quadcert::detail::claims
