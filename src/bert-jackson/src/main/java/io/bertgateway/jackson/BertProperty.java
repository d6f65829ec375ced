package io.bertgateway.jackson;

import tools.jackson.databind.JavaType;
import tools.jackson.databind.introspect.AnnotatedMember;

/**
 * A property of a record or bean, as a {@link BertMapper} writes or reads it.
 *
 * @param wireName the name of its key
 * @param javaName its name in Java
 * @param type its declared type
 * @param member the accessor or parameter, with the annotations of the whole property
 * @param required whether it is marked as required
 * @param omissible whether its key may be left out, as for a null that is not included
 * @param custom whether it has a serializer, deserializer or converter of its own, so
 * that its type says nothing of its term
 * @see BertMapper#writtenProperties(java.lang.reflect.Type, Class)
 * @see BertMapper#readProperties(java.lang.reflect.Type, Class)
 */
public record BertProperty(String wireName, String javaName, JavaType type, AnnotatedMember member, boolean required,
		boolean omissible, boolean custom) {

}
