# From the root of the checkout: docker build -f nextflow/Dockerfile -t epiresolve .
FROM node:24-bookworm-slim AS build
WORKDIR /opt/epiresolve
COPY package.json package-lock.json tsconfig.json LICENSE ./
COPY bin bin
COPY .ci/build .ci/build
COPY src src
RUN node .ci/build/setup.js && npm prune --omit=dev --ignore-scripts

FROM node:24-bookworm-slim
# Nextflow measures a task with ps. samtools decodes CRAM within a task's first memory request.
RUN apt-get update && apt-get install -y --no-install-recommends procps samtools && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/epiresolve /opt/epiresolve
RUN ln -s /opt/epiresolve/bin/epiresolve.js /usr/local/bin/epiresolve && epiresolve --version
CMD ["epiresolve", "--help"]
