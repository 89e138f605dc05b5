#include <sleve/types.hpp>

namespace sleve::detail {

#ifdef GLM_FORCE_QUAT_DATA_WXYZ
bool library_built_with_GLM_FORCE_QUAT_DATA_WXYZ() noexcept { return true; }
#else
bool library_built_without_GLM_FORCE_QUAT_DATA_WXYZ() noexcept { return true; }
#endif

}  // namespace sleve::detail
