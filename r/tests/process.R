# The binary is found, and however it ends no file is left.
source("helpers/expect.R")

real <- binary_path()
one <- data.frame(lambda = 2)
root <- file.path(tempdir(), "it's a folder")

# Puts the binary, or a shell script in its place, into a folder under root.
install <- function(folder, script = NULL) {
  dir.create(file.path(root, folder), recursive = TRUE)
  path <- file.path(root, folder, if (.Platform$OS.type == "windows") "mm1filter.exe" else "mm1filter")
  if (is.null(script)) file.copy(real, path) else writeLines(c("#!/bin/sh", script), path)
  Sys.chmod(path, "755")
  normalizePath(path)
}

test("the option comes first, then MM1FILTER_BINARY, PATH and Go's folder", {
  path <- Sys.getenv("PATH")
  Sys.setenv(MM1FILTER_BINARY = "", PATH = root, GOBIN = "", GOPATH = "", HOME = root, USERPROFILE = root)
  expect_error(binary_path(), "mm1filter_error", "go install ./cmd/mm1filter")
  want <- install("go/bin", "")
  expect_same(binary_path(), want)
  want <- install("gopath/bin", "")
  Sys.setenv(GOPATH = paste(file.path(root, "gopath"), root, sep = .Platform$path.sep))
  expect_same(binary_path(), want)
  for (variable in c("GOBIN", "PATH", "MM1FILTER_BINARY")) {
    want <- install(paste("by", variable), "")
    do.call(Sys.setenv, structure(list(if (variable == "MM1FILTER_BINARY") want else dirname(want)), names = variable))
    expect_same(binary_path(), want)
  }
  options(mm1filter.binary = real)
  expect_same(binary_path(), real)
  options(mm1filter.binary = root)
  expect_error(binary_path(), "mm1filter_error", "the option mm1filter.binary is")
  Sys.setenv(PATH = path)
})

expect_no_files <- function() expect_same(list.files(tempdir()), basename(root))

test("a path with spaces works, and neither success nor failure leaves a file", {
  options(mm1filter.binary = install("real one"))
  expect_near(steady(one)$mean, 1)
  expect_data_error(steady(-one), "row 1")
  expect_no_files()
})

if (file.exists("/dev/full")) {
  test("a full disk is an error", {
    for (rows in c(1, 1e4)) {
      columns <- list(x = mm1filter:::as_arrow(seq_len(rows)))
      expect_error(mm1filter:::write_stream(columns, "/dev/full"), "mm1filter_error", "cannot write the frame")
    }
  })
}

if (.Platform$OS.type == "unix") {
  test("an interrupt is passed on as one, and leaves no file", {
    options(mm1filter.binary = install("interrupted", "kill -INT $$"))
    expect_same(tryCatch(steady(one), interrupt = function(i) "interrupted"), "interrupted")
    expect_no_files()
  })

  test("a crash, or another program's output, is an error", {
    options(mm1filter.binary = install("crashing", c("echo out of memory >&2", "exit 7")))
    expect_error(steady(one), "mm1filter_error", "ended with status 7\nout of memory")
    options(mm1filter.binary = install("other", "echo hello there"))
    expect_error(steady(one), "mm1filter_error", "cannot read the output")
    expect_no_files()
  })
}
