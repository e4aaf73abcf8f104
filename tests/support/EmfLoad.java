import java.util.Iterator;
import org.eclipse.emf.common.util.Diagnostic;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EPackage;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.emf.ecore.resource.ResourceSet;
import org.eclipse.emf.ecore.resource.impl.ResourceSetImpl;
import org.eclipse.emf.ecore.util.Diagnostician;
import org.eclipse.emf.ecore.xmi.impl.XMIResourceFactoryImpl;

/** Usage: EmfLoad METAMODEL MODEL COPY. Loads and validates both, and saves the model as COPY. */
public class EmfLoad {
    public static void main(String[] arguments) throws Exception {
        ResourceSet resources = new ResourceSetImpl();
        resources.getResourceFactoryRegistry().getExtensionToFactoryMap().put("*", new XMIResourceFactoryImpl());
        org.eclipse.emf.ecore.EcorePackage.eINSTANCE.eClass();
        EPackage metamodel = (EPackage) load(resources, arguments[0]).getContents().get(0);
        resources.getPackageRegistry().put(metamodel.getNsURI(), metamodel);
        Resource model = load(resources, arguments[1]);
        int objects = 0;
        for (Iterator<EObject> each = model.getAllContents(); each.hasNext(); each.next()) objects++;
        System.out.println("objects " + objects);
        model.setURI(URI.createFileURI(arguments[2]));
        model.save(java.util.Map.of("ENCODING", "UTF-8"));
    }

    static Resource load(ResourceSet resources, String path) {
        Resource resource = resources.getResource(URI.createFileURI(path), true);
        for (Diagnostic problem : Diagnostician.INSTANCE.validate(resource.getContents().get(0)).getChildren())
            System.out.println("invalid " + problem.getMessage());
        return resource;
    }
}
