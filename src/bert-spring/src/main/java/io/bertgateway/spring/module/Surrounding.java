package io.bertgateway.spring.module;

/** Something that a thread has for the length of one call. */
@FunctionalInterface
interface Surrounding {

	Runnable NO_EXIT = () -> {
	};

	Surrounding NONE = () -> NO_EXIT;

	/** Sets it up on this thread, and returns what takes it down. */
	Runnable enter();

	/** Returns this around another. */
	default Surrounding around(Surrounding inner) {
		return () -> {
			Runnable outerExit = enter();
			Runnable innerExit;
			try {
				innerExit = inner.enter();
			}
			catch (RuntimeException ex) {
				outerExit.run();
				throw ex;
			}
			return () -> {
				try {
					innerExit.run();
				}
				finally {
					outerExit.run();
				}
			};
		};
	}

}
