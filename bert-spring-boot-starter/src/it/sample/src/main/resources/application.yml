bert:
  gateway:
    tokens:
      - name: warehouse
        secret: ${WAREHOUSE_TOKEN}
        modules: [Inventory]
  clients:
    depot:
      address: ${DEPOT_ADDRESS:tcp://localhost:9484}
      token: ${WAREHOUSE_TOKEN}
