\name{jab_campaign}
\alias{jab_campaign}
\title{A simulation study}
\description{
  Runs every analysis on many data sets of every model and size, and gives each measure with its Monte Carlo error.
}
\usage{
jab_campaign(study = list(), ..., programs = NULL, plugins = NULL, threads = NULL,
  cluster = NULL, label = NULL, report = NULL, progress = interactive())
}
\arguments{
  \item{study}{The path of a campaign's file, or its keys as a list, in snake or camel case.}
  \item{...}{More keys, such as \code{runs}, \code{sizes}, \code{models} and \code{analyses}.}
  \item{programs}{The commands of outside generators and procedures, by name.}
  \item{plugins}{The paths of C# plug-ins.}
  \item{threads}{How many threads compute. The result does not depend on it.}
  \item{cluster}{A server's URL. No function can be sent there.}
  \item{label}{What to call the job on a server.}
  \item{report}{The path of an HTML report to write.}
  \item{progress}{Whether to show progress.}
}
\details{
  A model's \code{generator} may be a function of \code{n} and its parameters that returns data. An analysis's \code{procedure}
  may be a function of a data frame and its parameters that returns a list of \code{estimate}, \code{standard_error},
  \code{lower}, \code{upper} and \code{p_value}. The seed is set before each call, and an error fails that run only.
}
\value{A \code{\link{jab_result}}.}
\examples{
if (jab_available()) {
  jab_campaign(runs = 50, sizes = 60, models = list(ar = 0.5), analyses = list(replicates = 200))
}
}
