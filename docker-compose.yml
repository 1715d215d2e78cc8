# The gateway and each subgraph as its own process, over PostgreSQL. The secrets come from .env:
# see docs/deployment.md.
x-storegraph: &storegraph
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 15s
  # All of .env reaches the services, for the shop's own ${NAME} settings. What follows it wins.
  env_file:
    - { path: .env, required: false }
  environment:
    PORT: "4999"
    DATABASE_URL: postgres://storegraph:${POSTGRES_PASSWORD:?Set it in .env}@postgres:5432/storegraph
    JWK_KEYSTORE: ${JWK_KEYSTORE:?Run storegraph keys generate}
    STOREGRAPH_ADMIN_KEY: ${STOREGRAPH_ADMIN_KEY:?Run storegraph keys generate}
  volumes:
    - ./examples/compose:/shop/config:ro
  healthcheck:
    test: [CMD, node, -e, "fetch('http://127.0.0.1:4999/readyz').then((r) => process.exit(r.ok ? 0 : 1))"]
    interval: 5s
    timeout: 5s
    start_period: 120s
  depends_on:
    postgres: { condition: service_healthy }

services:
  gateway:
    <<: *storegraph
    command: [serve, --only, gateway, --host, 0.0.0.0]
    ports: ["4999:4999"]
    depends_on:
      commerce: { condition: service_healthy }
      articles: { condition: service_healthy }
      extensions: { condition: service_healthy }
  commerce:
    <<: *storegraph
    command: [serve, --only, commerce, --host, 0.0.0.0]
  articles:
    <<: *storegraph
    command: [serve, --only, articles, --host, 0.0.0.0]
  extensions:
    <<: *storegraph
    command: [serve, --only, extensions, --host, 0.0.0.0]

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: storegraph
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the image's first start runs a temporary server on the Unix socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, storegraph]
      interval: 2s
      timeout: 5s
      start_period: 60s

volumes:
  postgres:
