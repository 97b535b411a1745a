# See docs/cluster.md. The three secrets have no defaults: put them in docker/.env.
name: amrweb

x-environment: &environment
  DATABASE_URL: postgres://amrweb:${POSTGRES_PASSWORD:?}@postgres:5432/amrweb
  CELERY_BROKER_URL: redis://:${REDIS_PASSWORD:?}@redis:6379/0
  AMRWEB_SECRET_KEY: ${AMRWEB_SECRET_KEY:?}
  AMRWEB_STORAGE: /data/storage

x-amrweb: &amrweb
  build: {context: .., dockerfile: docker/Dockerfile}
  init: true
  restart: unless-stopped
  environment: *environment
  depends_on:
    postgres: {condition: service_healthy}
    redis: {condition: service_healthy}

x-checks: &checks
  interval: 30s
  timeout: 20s
  start_period: 90s

services:
  web:
    <<: *amrweb
    command: [amrweb, serve]
    environment:
      <<: *environment
      AMRWEB_WORKERS: ""
      AMRWEB_PORT: "8000"
      AMRWEB_PUBLIC_URL: ${AMRWEB_PUBLIC_URL:-}
      AMRWEB_TRUSTED_PROXY: ${AMRWEB_TRUSTED_PROXY:-}
    ports: ["127.0.0.1:8000:8000"]
    volumes: ["web-home:/data/home", "storage:/data/storage"]
    healthcheck:
      <<: *checks
      test:
        - CMD
        - python
        - -c
        - import os, urllib.request as r; r.urlopen(f"http://127.0.0.1:{os.environ['AMRWEB_PORT']}/api/health/")

  short:
    <<: *amrweb
    command: [amrweb, worker, short]
    volumes: ["short-home:/data/home", "storage:/data/storage"]
    healthcheck:
      <<: *checks
      test: [CMD, amrweb, worker, --check, short]

  long:
    <<: *amrweb
    command: [amrweb, worker, long, long]
    volumes: ["long-home:/data/home", "storage:/data/storage"]
    healthcheck:
      <<: *checks
      test: [CMD, amrweb, worker, --check, long]

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: amrweb
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, amrweb]
      interval: 5s

  # It keeps nothing: jobs are rows of the database, and are sent again after a restart.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?}
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s

volumes:
  database:
  storage:
  web-home:
  short-home:
  long-home:
