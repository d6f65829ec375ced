package io.bertgateway.autoconfigure.console;

import org.springframework.boot.autoconfigure.AutoConfiguration;

/**
 * The JavaScript client and the console.
 */
@AutoConfiguration
public final class BertConsoleAutoConfiguration {

}
