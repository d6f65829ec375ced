package io.bertgateway.autoconfigure.remote;

import org.springframework.boot.autoconfigure.AutoConfiguration;

/**
 * Modules on upstream servers and Erlang nodes.
 */
@AutoConfiguration
public final class BertRemoteModulesAutoConfiguration {

}
