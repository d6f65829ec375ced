bert:
  clients:
    depot:
      address: ${DEPOT_ADDRESS:tcp://localhost:9484}
