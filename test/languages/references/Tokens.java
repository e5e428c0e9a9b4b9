// Prints a line for each path on standard input: the type and the UTF-16 offsets of each token of javac's scanner, or
// "refused".

import com.sun.tools.javac.file.JavacFileManager;
import com.sun.tools.javac.parser.JavaTokenizer;
import com.sun.tools.javac.parser.ScannerFactory;
import com.sun.tools.javac.parser.Tokens.Comment;
import com.sun.tools.javac.parser.Tokens.Token;
import com.sun.tools.javac.parser.Tokens.TokenKind;
import com.sun.tools.javac.util.Context;
import com.sun.tools.javac.util.JCDiagnostic;
import com.sun.tools.javac.util.Log;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Scanner;

class Tokens extends JavaTokenizer {
  final StringBuilder out = new StringBuilder();

  Tokens(ScannerFactory factory, String source) {
    // It does not tell of a line comment that the input ends in.
    super(factory, CharBuffer.wrap((source + '\n').toCharArray()));
  }

  void add(String type, int start, int end) {
    out.append(type).append(' ').append(start).append(' ').append(end).append(',');
  }

  @Override
  protected Comment processComment(int start, int end, Comment.CommentStyle style) {
    add("comment", start, end);
    return super.processComment(start, end, style);
  }

  @Override
  protected void lexError(int at, JCDiagnostic.Error error) {
    throw new IllegalStateException();
  }

  @Override
  protected void lexError(JCDiagnostic.DiagnosticFlag flag, int at, JCDiagnostic.Error error) {
    throw new IllegalStateException();
  }

  static String typeOf(TokenKind kind) {
    return switch (kind) {
      case IDENTIFIER -> "name";
      case INTLITERAL, LONGLITERAL, FLOATLITERAL, DOUBLELITERAL -> "number";
      case CHARLITERAL -> "character";
      case STRINGLITERAL -> "string";
      default -> Character.isJavaIdentifierStart(kind.name.charAt(0)) ? "keyword" : "punctuator";
    };
  }

  String all() {
    try {
      for (Token token = readToken(); token.kind != TokenKind.EOF; token = readToken()) {
        add(typeOf(token.kind), token.pos, token.endPos);
      }
    } catch (IllegalStateException refusal) {
      return "refused";
    }
    return out.toString();
  }

  public static void main(String[] arguments) throws Exception {
    Context context = new Context();
    JavacFileManager.preRegister(context);
    ScannerFactory factory = ScannerFactory.instance(context);
    Log log = Log.instance(context);
    new Log.DiagnosticHandler() {
      {
        install(log);
      }

      @Override
      public void report(JCDiagnostic diagnostic) {
        throw new IllegalStateException();
      }
    };
    for (Scanner paths = new Scanner(System.in); paths.hasNextLine(); ) {
      System.out.println(new Tokens(factory, Files.readString(Path.of(paths.nextLine()))).all());
    }
  }
}
