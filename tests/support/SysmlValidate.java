import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import org.omg.sysml.interactive.SysMLInteractive;
import org.omg.sysml.interactive.SysMLInteractiveResult;

/** Takes the library's folder and then lists of files, and prints what is wrong with the last of each list. */
public class SysmlValidate {
    public static void main(String[] arguments) throws Exception {
        SysMLInteractive session = SysMLInteractive.createInstance();
        session.loadLibrary(arguments[0] + File.separator);
        var verdicts = new ArrayList<String>();
        for (int index = 1; index < arguments.length; index++) {
            SysMLInteractiveResult result = null;
            for (String file : arguments[index].split(File.pathSeparator)) {
                result = session.process(Files.readString(Path.of(file)));
            }
            verdicts.add(result.getException() != null ? result.formatException() : result.formatIssues());
        }
        verdicts.forEach(each -> System.out.println("VERDICT " + each));
    }
}
