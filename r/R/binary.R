# Finds the mm1filter command.

binary_path <- function() {
  named <- list(
    "the option mm1filter.binary" = getOption("mm1filter.binary", ""),
    "MM1FILTER_BINARY" = Sys.getenv("MM1FILTER_BINARY")
  )
  for (origin in names(named)) {
    path <- named[[origin]]
    if (identical(path, "")) {
      next
    }
    if (!is_program(path)) {
      stop_with(sprintf("%s is %s, which is not the path of a program", origin, deparse1(path)))
    }
    return(normalizePath(path))
  }
  name <- if (on_windows()) "mm1filter.exe" else "mm1filter"
  found <- Filter(is_program, file.path(c(listed_folders("PATH"), go_bin_folder()), name))
  if (length(found) == 0L) {
    stop_with(paste(
      "the mm1filter command was not found: run `go install ./cmd/mm1filter` in a clone of the project,",
      "or unpack a release and give the command's path with options(mm1filter.binary = ) or MM1FILTER_BINARY"
    ))
  }
  normalizePath(found[1L])
}

on_windows <- function() {
  .Platform$OS.type == "windows"
}

is_program <- function(path) {
  is.character(path) && length(path) == 1L && file.exists(path) && !dir.exists(path) && file.access(path, 1L) == 0L
}

listed_folders <- function(variable) {
  folders <- strsplit(Sys.getenv(variable), .Platform$path.sep, fixed = TRUE)[[1L]]
  folders[nzchar(folders)]
}

# Where `go install` writes. R started from a desktop often lacks the shell's PATH.
go_bin_folder <- function() {
  if (nzchar(Sys.getenv("GOBIN"))) {
    return(Sys.getenv("GOBIN"))
  }
  home <- Sys.getenv(if (on_windows()) "USERPROFILE" else "HOME") # on Windows, R's ~ is the Documents folder
  file.path(c(listed_folders("GOPATH"), file.path(home, "go"))[1L], "bin")
}
