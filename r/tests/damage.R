# Damaged output is refused with the package's own error, or read as a table. It never gives another error or a warning.
source("helpers/expect.R")

path <- tempfile()
flags <- c("--to=arrows", "--keep=none", "--measures=mean", "--on-error=keep", "--quiet")
expect_same(system2(binary_path(), flags, input = c("lambda,mu,t", "0,1,1", "x,1,1", "2,1,inf"), stdout = path), 0L)
whole <- readBin(path, "raw", file.size(path))

read_bytes <- function(bytes) {
  writeBin(bytes, path)
  mm1filter:::read_stream(path)
}

test("the whole stream is read", {
  got <- read_bytes(whole)
  expect_same(got$mean, c(0, NA, Inf))
  expect_same(is.na(got$error), c(TRUE, FALSE, TRUE))
})

test("a stream that is cut short anywhere is refused", {
  for (size in seq_along(whole) - 1) {
    expect_error(read_bytes(whole[seq_len(size)]), "mm1filter_error", "cannot read the output")
  }
})

test("changed bytes give a table or a refusal", {
  set.seed(3)
  refused <- 0
  for (trial in 1:1000) {
    at <- sample(length(whole), sample(3, 1))
    damaged <- replace(whole, at, as.raw(sample(c(0, 1, 127, 128, 255, sample(255, 3)), length(at))))
    got <- tryCatch(read_bytes(damaged), mm1filter_error = function(e) NULL)
    refused <- refused + is.null(got)
    stopifnot(length(unique(lengths(got))) <= 1, validUTF8(as.character(unlist(got))))
  }
  stopifnot(refused > 0, refused < 1000)
})

test("a type that is not a measure's is refused", {
  mm1filter:::write_stream(list(x = mm1filter:::as_arrow(1:2)), path)
  expect_error(mm1filter:::read_stream(path), "mm1filter_error", "cannot read the output")
})
