# Cacao on PostgreSQL and Redis, a container for each part. Its settings go in `.env`: see docs/running.md.
name: cacao

x-part: &part
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 20s
  env_file: .env
  environment:
    CACAO_SECRET_KEY: ${CACAO_SECRET_KEY:?Set it in .env}
    DATABASE_URL: postgresql://cacao:${POSTGRES_PASSWORD:?Set it in .env}@database/cacao
    REDIS_URL: redis://broker/0
  depends_on:
    migrate: { condition: service_completed_successfully }
    broker: { condition: service_healthy }

services:
  migrate:
    <<: *part
    command: [migrate]
    restart: "no"
    depends_on:
      database: { condition: service_healthy }

  web:
    <<: *part
    command: [web, --host, 0.0.0.0]
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
      start_period: 30s

  worker:
    <<: *part
    command: [worker]

  scheduler:
    <<: *part
    command: [scheduler]

  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: cacao
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, which the temporary server of the first start does not listen on.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=cacao]
      interval: 2s
      retries: 30

  broker:
    image: redis:7
    restart: unless-stopped
    # It saves nothing: whatever it loses is found again in the database.
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 2s

volumes:
  database:
