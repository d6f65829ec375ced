spring:
  jpa:
    open-in-view: true
  data:
    web:
      pageable:
        max-page-size: 2
bert:
  gateway:
    public-modules: [Desk, Catalogue, Fines]
