# Numbers reach the binary and come back bit for bit, and each kind of column is read as what it means.
source("helpers/expect.R")

set.seed(1)
random_fractions <- function(n) (floor(runif(n) * 2^26) * 2^27 + floor(runif(n) * 2^27)) / 2^53
awkward <- c(
  0, 0.1 + 0.2, 1 / 3, 1 - 2^-53, 1 + 2^-52, 2^53 + 2, 1e23, 2^-1074, 2^-1022, .Machine$double.xmax, 1.125, 100,
  1e-6, 999999999.999999, random_fractions(2000) * 2^sample(-1000:1000, 2000, TRUE)
)

# Scores text by the command alone, and gives the cells as text, so that R reads no number.
command <- function(lines, ...) {
  out <- system2(binary_path(), c("--digits=17", "--keep=none", ...), input = lines, stdout = TRUE)
  utils::read.csv(text = out, colClasses = "character")
}

# With its rough size, 17 significant digits name a double.
expect_digits <- function(values, text) {
  digits <- function(x) gsub("^0+|0+$", "", gsub("[.]|e.*", "", x))
  expect_same(digits(sprintf("%.16e", values)), digits(text))
  stopifnot(abs(values - as.numeric(text)) <= 1e-9 * values)
}

test("results have the digits that the command prints for the same rows as text", {
  study <- data.frame(lambda = random_fractions(3000), mu = 1 + random_fractions(3000), t = 50 * random_fractions(3000))
  want <- command(c("lambda,mu,t", sprintf("%.16e,%.16e,%.16e", study$lambda, study$mu, study$t)))
  got <- score(study)
  expect_same(names(got), c(names(study), "mean", "sd", "mean_q", "p_empty"))
  for (name in names(want)) expect_digits(got[[name]], want[[name]])
})

test("any double comes back from the binary as it went", {
  sent <- c(awkward, -awkward, Inf, -Inf, NA)
  flags <- c(set = "lambda=1", set = "mu=2", set = "t=1")
  back <- mm1filter:::run_binary(list(x = mm1filter:::as_arrow(sent)), flags)$columns$x
  stopifnot(identical(back, sent, num.eq = FALSE))
})

test("the text of a constant or a length of time is read as the same double", {
  # A server that is busy for certain has the throughput mu.
  rates <- awkward[awkward > 1e-100 & awkward < 1e100]
  text <- data.frame(mu = mm1filter:::number_text(rates))
  expect_same(score(text, "throughput", set = list(lambda = 0, i = 1, t = 0))$throughput, rates)
  for (mu in c(0.1 + 0.2, 1 / 3, 1 + 2^-52, 1e23, 2^-80)) {
    expect_same(score(data.frame(i = 1), "throughput", set = list(lambda = 0, mu = mu, t = 0))$throughput, mu)
  }
  busy <- function(x) score(data.frame(service_time = x), "throughput", list(lambda = 0, i = 1, t = 0), unit = "min")
  expect_same(busy(as.difftime(rates, units = "mins"))$throughput, 1 / rates)
})

test("NA and NaN give NA, and an unstable queue Inf", {
  got <- expect_warning(steady(data.frame(lambda = c(NA, NaN, 5, 0))), "2 rows with a missing value")
  expect_same(got$mean, c(NA, NA, Inf, 0))
  expect_same(steady(data.frame(lambda = c(NA, NA)), quiet = TRUE)$mean, c(NA_real_, NA_real_))
  expect_near(steady(data.frame(lambda = 2, capacity = c(NA, Inf, 1)))$mean, c(1, 1, 1 / 3))
})

test("integers, text, labels and one-column matrices are read by their values", {
  for (lambda in list(
    c(3L, NA, 2L), c("3", NA, "2.0"), factor(c(3, NA, 2)), I(c(3, NA, 2)), cbind(c(3, NA, 2)),
    structure(c(3, NA, 2), class = c("labelled", "numeric"))
  )) {
    expect_near(steady(frame_of(lambda = lambda), quiet = TRUE)$mean, c(3, NA, 1))
  }
})

test("what is not a plain number is refused as a parameter", {
  expect_data_error(steady(data.frame(lambda = TRUE)), 'lambda is "TRUE"')
  expect_data_error(steady(data.frame(lambda = 1i)), "<complex>")
  expect_data_error(steady(data.frame(lambda = as.raw(1))), "<raw>")
  expect_data_error(steady(data.frame(lambda = as.Date("2026-03-01"))), 'lambda is "2026-03-01"')
  expect_data_error(steady(frame_of(lambda = structure(1, class = "units"))), "<units>")
  expect_data_error(steady(frame_of(lambda = 1, servers = list(2))), 'servers is "<list>"')
  expect_data_error(steady(frame_of(lambda = 1, servers = cbind(2, 3))), 'servers is "<matrix>"')
})

if (requireNamespace("bit64", quietly = TRUE)) {
  test("integer64 is read as integers", {
    expect_near(steady(data.frame(lambda = bit64::as.integer64(c(3, NA, 0))), quiet = TRUE)$mean, c(3, NA, 0))
    expect_data_error(steady(data.frame(lambda = bit64::as.integer64(-1))), 'lambda is "-1"')
    expect_usage_error(score(data.frame(t = 1), set = list(mu = bit64::as.integer64(2))), "not integer64")
    expect_usage_error(score(data.frame(t = 1), set = c(mu = bit64::as.integer64(2))), "not integer64")
    # As doubles these keys would be equal. With no service, the mean is the arrivals so far.
    day <- data.frame(id = bit64::as.integer64(c("9007199254740992", "9007199254740993", "9007199254740992")))
    got <- score(day, "mean", list(lambda = 1, mu = 0, duration = 1), schedule = TRUE, by = "id")
    expect_near(got$mean, c(1, 1, 2), 1e-9)
  })
}

test("options for printing numbers change nothing", {
  old <- options(OutDec = ",", digits = 3, scipen = -10)
  got <- score(
    data.frame(rho = 0.5, service_time = as.difftime(1.5, units = "mins")), "mean_wait",
    set = list(t = Inf, scv = 0.5), max_work = 1e10, threads = 1
  )
  options(old)
  expect_near(got$mean_wait, 90 * (1 + 0.5) / 2) # Pollaczek and Khinchine
})

test("rows keep their order and their numbers across batches", {
  lambda <- rep_len(c(1, 2, NA, 3, 0.5), 140000)
  expect_near(steady(data.frame(lambda), quiet = TRUE)$mean, lambda / (4 - lambda))
  expect_data_error(steady(data.frame(lambda = c(lambda, -1))), "row 140001: ")
  expect_near(steady(data.frame(lambda = 1:3, note = strrep("x", 9e6)))$mean, c(1 / 3, 1, 3))
})
