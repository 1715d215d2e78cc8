FROM node:22-slim AS build
WORKDIR /app
COPY . .
RUN npm ci --ignore-scripts && npm run build && npm prune --omit=dev --ignore-scripts

FROM node:22-slim
COPY --from=build /app/package.json /app/schema.graphql /app/
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist
COPY --from=build /app/examples /app/examples
# Node looks for a package in every folder above a module. The links let a shop's modules, wherever they are mounted,
# import storegraph and the very copy of graphql that the server uses.
RUN ln -s /app/dist/app/cli/main.js /usr/local/bin/storegraph \
  && ln -s /app /app/node_modules/storegraph \
  && ln -s /app/node_modules /node_modules \
  && install -d -o node -g node /shop /shop/.storegraph

# Every command then finds /shop/config and /shop/.storegraph with no flag.
WORKDIR /shop
# The image's user "node", by number, so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 4999
HEALTHCHECK --interval=10s --timeout=5s --start-period=120s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT || 4999}/readyz`).then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["storegraph"]
CMD ["serve", "--host", "0.0.0.0"]
