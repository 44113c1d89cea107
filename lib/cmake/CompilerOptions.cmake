# The options of every target in this project. None of them reaches a user's own code.
function(phspline_compiler_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  if(NOT PHSPLINE_WARNINGS_AS_ERRORS)
    # fmt then checks its format strings as it runs, and not for seconds as it is compiled.
    target_compile_definitions(${target} PRIVATE FMT_CONSTEVAL=)
  endif()
  if(WIN32)
    target_compile_definitions(${target} PRIVATE NOMINMAX=1 WIN32_LEAN_AND_MEAN)
    set_target_properties(${target} PROPERTIES WINDOWS_EXPORT_ALL_SYMBOLS ON)
  endif()
  if(MSVC)
    # The two warnings are of GCC's pragmas and attributes, which are only hints.
    target_compile_options(${target} PRIVATE
      /utf-8 /permissive- /Zc:__cplusplus /bigobj /fp:precise /wd4068 /wd5030)
    return()
  endif()
  if(NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    return()
  endif()
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wold-style-cast
    -Wcast-qual -Wdouble-promotion -Wnon-virtual-dtor -Woverloaded-virtual -Wformat=2
    -Wimplicit-fallthrough
    $<$<BOOL:${PHSPLINE_WARNINGS_AS_ERRORS}>:-Werror>
    # Fused or reordered arithmetic would make the bits depend on the processor, bend straight
    # lines, and undo compensated sums.
    -fno-fast-math -ffp-contract=off -fno-math-errno)
  if(CMAKE_SIZEOF_VOID_P EQUAL 4)
    # There it warns of every iterator that is advanced by an index of 32 bits.
    target_compile_options(${target} PRIVATE -Wno-sign-conversion)
  endif()
  if(CMAKE_SIZEOF_VOID_P EQUAL 4 AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(i.86|x86|x86_64|AMD64)$"
      AND NOT EMSCRIPTEN)
    # The x87's registers hold more digits than a double, which would undo compensated sums too.
    target_compile_options(${target} PRIVATE -msse2 -mfpmath=sse)
  endif()
  if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # A unit has more sections than a plain object file of Windows can hold.
    target_compile_options(${target} PRIVATE -Wa,-mbig-obj)
  endif()
  # GCC collects its garbage from 128 MB on, again and again in a large unit. Waiting until 1 GB
  # changes no code. It also keeps quiet about how ARM passed some arguments before GCC 10.
  target_compile_options(${target} PRIVATE
    "$<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=1048576;-Wno-psabi>")
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 raises these falsely inside std::string, for as little as "text" + string.
    target_compile_options(${target} PRIVATE
      -Wno-restrict -Wno-stringop-overflow -Wno-stringop-overread -Wno-array-bounds)
  endif()
endfunction()
