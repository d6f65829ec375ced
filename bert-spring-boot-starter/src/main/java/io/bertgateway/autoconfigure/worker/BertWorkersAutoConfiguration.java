package io.bertgateway.autoconfigure.worker;

import org.springframework.boot.autoconfigure.AutoConfiguration;

/**
 * Modules in external worker processes.
 */
@AutoConfiguration
public final class BertWorkersAutoConfiguration {

}
