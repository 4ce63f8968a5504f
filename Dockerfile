# Debian, since ONNX Runtime's native build needs glibc.
FROM node:26-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts
# onnxruntime-node holds the binaries of every platform, in folders such as bin/napi-v6/linux/x64.
RUN find node_modules/onnxruntime-node/bin -mindepth 3 -maxdepth 3 -type d \
      ! -path "*/linux/$(node -p process.arch)" -exec rm -r {} + \
    && node -e "require('onnxruntime-node')"

FROM node:26-slim
COPY --from=build /app/package.json /app/LICENSE /app/
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist
COPY --from=build /app/examples /app/examples
COPY --from=build /app/migrations /app/migrations
COPY --from=build /app/prompts /app/prompts
RUN ln -s /app/dist/src/cli/main.js /usr/local/bin/firstreply && install -d -o node -g node /config /data
ENV NODE_ENV=production FIRSTREPLY_DATA_DIR=/data/firstreply FIRSTREPLY_MODEL_DIR=/data/models
# The user node, by number so that Kubernetes can tell that it is not root.
USER 1000:1000
WORKDIR /config
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["firstreply"]
CMD ["serve", "--host", "0.0.0.0"]
