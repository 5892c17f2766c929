# From the root of the checkout: docker build -f deploy/Dockerfile -t jabcluster:0.1.0 .

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.nuget/packages \
    dotnet publish src/Silo --configuration Release --output /app

# No shell and no package manager.
FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble-chiseled
WORKDIR /app
COPY --from=build /app .
# The base image's user "app", by number so that Kubernetes can tell it is not root.
USER 1654
# HTTP, silo to silo, and the Orleans gateway.
EXPOSE 8080 11111 30000
ENTRYPOINT ["dotnet", "/app/JabCluster.Silo.dll"]
