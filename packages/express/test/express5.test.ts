import './suite';
