package dev.winnow.workspace;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import dev.winnow.base.Secrets;
import dev.winnow.space.Parameter;
import dev.winnow.space.Prior;
import java.io.IOException;
import java.util.List;
import java.util.Set;

/** How records are stored as JSON: keys in snake case, and none for a null. */
final class Json {
  static final ObjectMapper MAPPER =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .setDefaultPropertyInclusion(
              JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
          .registerModule(new SimpleModule().addSerializer(String.class, new Discreet()))
          .addMixIn(Prior.class, StoredPrior.class)
          .addMixIn(Parameter.class, StoredParameter.class)
          .enable(SerializationFeature.INDENT_OUTPUT)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private Json() {}

  /** A prior's kind is told from its keys. */
  @JsonTypeInfo(use = JsonTypeInfo.Id.DEDUCTION)
  @JsonSubTypes({
    @JsonSubTypes.Type(Prior.Normal.class),
    @JsonSubTypes.Type(Prior.LogNormal.class),
    @JsonSubTypes.Type(Prior.Beta.class),
    @JsonSubTypes.Type(Prior.Trapezoid.class)
  })
  interface StoredPrior {}

  /** A continuous parameter has neither of these keys. */
  interface StoredParameter {
    @JsonInclude(JsonInclude.Include.NON_DEFAULT)
    boolean integer();

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    List<String> choices();
  }

  /** Hides credentials in messages. Names and paths must read back as they were. */
  private static final class Discreet extends JsonSerializer<String> {
    private static final Set<String> MESSAGES = Set.of("warnings", "reason", "message");

    @Override
    public void serialize(String text, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      JsonStreamContext place = out.getOutputContext();
      String key = (place.inArray() ? place.getParent() : place).getCurrentName();
      out.writeString(key != null && MESSAGES.contains(key) ? Secrets.hide(text) : text);
    }
  }
}
