bert:
  gateway:
    tokens:
      - name: warehouse
        secret: ${WAREHOUSE_TOKEN}
        modules: [Inventory]
