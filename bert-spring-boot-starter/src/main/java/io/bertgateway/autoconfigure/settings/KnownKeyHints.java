package io.bertgateway.autoconfigure.settings;

import org.springframework.boot.context.properties.bind.BindableRuntimeHintsRegistrar;

/** The check of settings also reads the properties classes that are not beans. */
final class KnownKeyHints extends BindableRuntimeHintsRegistrar {

	KnownKeyHints() {
		super(KnownKey.CLASSES.toArray(Class<?>[]::new));
	}

}
