FROM python:3.11-slim-bookworm AS build
RUN python -m venv /opt/amrweb
# PyPI's PyTorch would bring gigabytes of CUDA, which amrweb does not use.
RUN /opt/amrweb/bin/pip install --no-cache-dir --index-url https://download.pytorch.org/whl/cpu 'torch>=2.6,<2.14'
COPY . /source
RUN /opt/amrweb/bin/pip install --no-cache-dir '/source[train,cluster]'

FROM python:3.11-slim-bookworm
# For Graphviz, whose layout is tidier than the one that amrweb falls back on.
RUN apt-get update \
    && apt-get install -y --no-install-recommends \
        fontconfig-config fonts-dejavu-core libexpat1 libglib2.0-0 libx11-6 libxext6 libxrender1 \
    && rm -rf /var/lib/apt/lists/*
RUN useradd --create-home --uid 1000 amrweb && install -d -o amrweb /data/home /data/storage
COPY --from=build /opt/amrweb /opt/amrweb
ENV PATH=/opt/amrweb/bin:$PATH AMRWEB_HOME=/data/home AMRWEB_HOST=0.0.0.0
USER amrweb
WORKDIR /home/amrweb
EXPOSE 8000
CMD ["amrweb", "serve"]
