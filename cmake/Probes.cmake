# Finds out whether a library can serve, before the build stumbles on it.

# Sets <result> to the reason why a source does not link with these libraries into a shared library, or to nothing.
# The source names the configurations that it refuses with `#error unfit: REASON`.
function(why_unfit result source)
  set(file "${PROJECT_BINARY_DIR}/CMakeFiles/probe.cpp")
  file(WRITE "${file}" "${source}\n")
  set(${result} "" PARENT_SCOPE)
  set(not_shareable "it is static and lacks position-independent code; build it shared, or with -fPIC")
  try_compile(probe_links "${PROJECT_BINARY_DIR}" "${file}" LINK_LIBRARIES ${ARGN} OUTPUT_VARIABLE output)
  if(probe_links)
    try_compile(probe_links "${PROJECT_BINARY_DIR}" "${file}" COMPILE_DEFINITIONS -fPIC LINK_OPTIONS -shared
                LINK_LIBRARIES ${ARGN})
    if(NOT probe_links)
      set(${result} "${not_shareable}" PARENT_SCOPE)
    endif()
  elseif(output MATCHES "recompile with -fPI[CE]")
    set(${result} "${not_shareable}" PARENT_SCOPE)
  elseif(output MATCHES "unfit: ([^\n\"]*)")
    set(${result} "${CMAKE_MATCH_1}" PARENT_SCOPE)
  elseif(output MATCHES "(undefined reference|undefined symbol|error:)[^\n]*")
    set(${result} "a small program with it gives \"${CMAKE_MATCH_0}\"" PARENT_SCOPE)
  else()
    set(${result} "a small program with it does not build" PARENT_SCOPE)
  endif()
  unset(probe_links CACHE)
endfunction()

# Stops with the reason if a library that the suite needs is unfit.
function(require_fit name source)
  why_unfit(reason "${source}" ${ARGN})
  if(reason)
    message(FATAL_ERROR "${name} cannot serve: ${reason}. Set ${name}_ROOT to another, in a new build folder.")
  endif()
endfunction()

# One line, whatever the log level.
function(say_left_out what reason)
  message("${what} is left out: ${reason}.")
endfunction()
