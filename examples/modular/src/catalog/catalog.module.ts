import { Controller, Get } from '@tenon/express';
import { Module } from '@tenon/modules';
import { Catalog, type Book } from './catalog';

/** It holds nothing of a request, so it is a singleton. */
@Controller('/books')
class BooksController {
  constructor(private readonly catalog: Catalog) {}

  @Get()
  list(): Book[] {
    return this.catalog.all();
  }
}

@Module({ providers: [Catalog], controllers: [BooksController], exports: [Catalog] })
export class CatalogModule {}
