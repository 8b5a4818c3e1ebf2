# R's stats package, behind the line protocol. Numbers arrive in hexadecimal, because R's
# reading of decimals is not correctly rounded.

families <- c(normal = "norm", t = "t", chi2 = "chisq", f = "f", beta = "beta", gamma = "gamma")
functions <- list(
  pdf = list("d"),
  cdf = list("p"),
  sf = list("p", lower.tail = FALSE),
  logcdf = list("p", log.p = TRUE),
  logsf = list("p", lower.tail = FALSE, log.p = TRUE),
  ppf = list("q"),
  isf = list("q", lower.tail = FALSE)
)

# The power of two is applied apart: some versions of R read a subnormal as zero.
read_number <- function(text) {
  parts <- strsplit(text, "p", fixed = TRUE)[[1]]
  if (length(parts) == 1) return(as.numeric(text))
  as.numeric(paste0(parts[1], "p0")) * 2^as.integer(parts[2])
}

evaluate <- function(family, form, numbers) {
  last <- length(numbers)
  arguments <- c(numbers[last], numbers[-last], form[-1])
  tryCatch(
    sprintf("%.17g", suppressWarnings(do.call(paste0(form[[1]], family), arguments))),
    error = function(e) paste("error", gsub("\n", " ", conditionMessage(e)))
  )
}

input <- file("stdin", open = "r")
while (length(line <- readLines(input, n = 1))) {
  words <- strsplit(line, " ", fixed = TRUE)[[1]]
  reply <- if (words[2] == "version") {
    paste("R", getRversion())
  } else if (words[2] %in% names(families)) {
    evaluate(families[[words[2]]], functions[[words[3]]], lapply(words[-(1:3)], read_number))
  } else {
    "unsupported"
  }
  cat(words[1], reply, "\n")
  flush(stdout())
}
