package io.bertgateway.app;

/**
 * Leaves the callers of {@code /bert/**} to the gateway, which also knows the configured
 * tokens. Of the other routes only health and metrics are open.
 */
@Configuration(proxyBeanMethods = false)
@EnableMethodSecurity
@ConditionalOnWebApplication
class SecurityConfiguration {

// There are no cookies here for a foreign page to spend.
@Bean
SecurityWebFilterChain securityFilterChain(ServerHttpSecurity http) {
return http.csrf(ServerHttpSecurity.CsrfSpec::disable).logout(ServerHttpSecurity.LogoutSpec::disable).requestCache(ServerHttpSecurity.RequestCacheSpec::disable)
.securityContextRepository(NoOpServerSecurityContextRepository.getInstance())
.authorizeExchange((exchanges) -> exchanges.matchers(new BertRouteMatcher()).permitAll().pathMatchers(HttpMethod.GET, "/", "/actuator/**").permitAll().anyExchange().denyAll())
.exceptionHandling((handling) -> handling.authenticationEntryPoint(new HttpStatusServerEntryPoint(HttpStatus.NOT_FOUND)))
.build();
}

}
