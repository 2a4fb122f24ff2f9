# The workbook, set up to work offline. Build it from the top of the
# repository: docker build -f scripts/Dockerfile -t iqbook .

# Go stays in the image, since every cell is compiled.
FROM golang:1.26-bookworm
COPY --from=mambaorg/micromamba:2.3.2 /bin/micromamba /usr/local/bin/

RUN useradd --create-home --uid 1000 --shell /bin/bash learner
USER 1000
WORKDIR /home/learner
ENV HOME=/home/learner \
    GOPATH=/home/learner/go \
    PATH=/home/learner/go/bin:$PATH \
    IQBOOK_PORT=8888

COPY --chown=1000:1000 . source
RUN CGO_ENABLED=0 go install -C source -buildvcs=false . \
    && iqbook lab --setup-only \
    && mkdir -p iqbook-workspace .cache/iqbook/lab

# For `lab --jupyterhub`, which Kubernetes runs.
RUN MAMBA_ROOT_PREFIX=$HOME/mamba micromamba install --yes --quiet --freeze-installed \
        --prefix "$(realpath .cache/iqbook/jupyterlab-*/ready/env)" \
        --override-channels --channel conda-forge jupyterhub-base==5.4.3 \
    && rm -rf mamba .cache/conda .cache/mamba

VOLUME /home/learner/iqbook-workspace
EXPOSE 8888
# /api gives only Jupyter's version, and needs no token.
HEALTHCHECK --interval=10s --start-period=3m \
    CMD curl --fail --silent --noproxy '*' "http://127.0.0.1:$IQBOOK_PORT/api"
CMD ["sh", "-c", "exec iqbook lab --no-browser --ip 0.0.0.0 --port \"$IQBOOK_PORT\""]
