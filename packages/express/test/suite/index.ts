import './scope';
import './disposal';
import './completion';
import './handlers';
import './controllers';
import './containers';
