/* global importScripts, xylite */
importScripts('node_modules/xylite/dist/service.worker.js');

xylite.serve({ files: ['shelf.xqm', 'static/style.css'] });
