# `docker compose up` serves the workbook, and prints its address and token.
# docs/hosting.md has the details.
name: iqbook

services:
  lab:
    image: iqbook
    pull_policy: never
    build:
      context: .
      dockerfile: scripts/Dockerfile
    init: true
    # One port inside and out, so that the printed address works on the host.
    environment:
      IQBOOK_PORT: ${IQBOOK_PORT:-8888}
    ports:
      - 127.0.0.1:${IQBOOK_PORT:-8888}:${IQBOOK_PORT:-8888}
    volumes:
      - workspace:/home/learner/iqbook-workspace
      - settings:/home/learner/.cache/iqbook/lab
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

volumes:
  workspace:
  settings:
